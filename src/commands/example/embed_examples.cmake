# cmake -DOUTPUT=examples.c -DFILES=LIST -P embed_examples.cmake
set(source "#include \"commands/example/examples.h\"\n\nconst Example examples[] = {\n")
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND source "  {\"${name}\", \"${bytes}\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "${source}  {0, 0}};\n")
