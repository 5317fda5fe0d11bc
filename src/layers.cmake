# The functions with which CMakeLists.txt declares its libraries and layers.
find_package(PkgConfig REQUIRED)

# library(NAME HEADER_PREFIX [PKG_CONFIG_MODULE])
function(library name header_prefix)
  set(header_prefix_${name} ${header_prefix} PARENT_SCOPE)
  set(all_header_prefixes ${all_header_prefixes} ${header_prefix} PARENT_SCOPE)
  if(ARGN)
    pkg_check_modules(${name} REQUIRED IMPORTED_TARGET ${ARGN})
  endif()
endfunction()

# A layer's name is its folder less src/, as an #include gives it.
function(target_of_layer name result)
  string(REPLACE "/" "_" target lamella_${name})
  set(${result} ${target} PARENT_SCOPE)
endfunction()

# layer(FOLDER [USES LAYER...] [LIBRARIES NAME...] [NO_FILES] [HEADER FILE] [PROGRAM NAME])
# Makes a static library of the folder's sources, or else the PROGRAM, and sets `layer_name`.
# NO_FILES leaves it only those headers of the C library that do no input or output.
# HEADER is one of its own that lies in src/ itself.
function(layer folder)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER NO_FILES "HEADER;PROGRAM" "USES;LIBRARIES")
  string(REGEX REPLACE "^src/" "" name ${folder})
  set(layer_name ${name} PARENT_SCOPE)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.c ${folder}/*.h)
  if(LAYER_PROGRAM)
    set(target ${LAYER_PROGRAM})
    add_executable(${target} ${files})
  else()
    target_of_layer(${name} target)
    add_library(${target} STATIC ${files})
  endif()

  foreach(used ${LAYER_USES})
    target_of_layer(${used} used_target)
    if(NOT TARGET ${used_target})
      message(FATAL_ERROR "The layer ${name} uses ${used}, which does not come before it")
    endif()
    target_link_libraries(${target} PUBLIC ${used_target})
  endforeach()
  set(own_prefixes)
  foreach(library ${LAYER_LIBRARIES})
    if(NOT header_prefix_${library})
      message(FATAL_ERROR "The layer ${name} names the library ${library}, which is not declared")
    elseif(TARGET PkgConfig::${library})
      target_link_libraries(${target} PUBLIC PkgConfig::${library})
    endif()
    list(APPEND own_prefixes ${header_prefix_${library}})
  endforeach()
  target_link_libraries(${target} PUBLIC m ${CMAKE_DL_LIBS})

  set(allowed ${name} ${LAYER_USES})
  list(TRANSFORM allowed APPEND /)
  list(APPEND allowed ${LAYER_HEADER})
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
  add_custom_command(
    OUTPUT ${target}.checked
    COMMAND ${CMAKE_COMMAND} -DLAYER=${name} "-DFILES=${files}" "-DALLOWED=${allowed}"
            "-DOWN_LIBRARIES=${own_prefixes}" "-DALL_LIBRARIES=${all_header_prefixes}"
            -DNO_FILES=${LAYER_NO_FILES} -DROOT=${PROJECT_SOURCE_DIR} -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch ${target}.checked
    DEPENDS ${files} ${script}
    COMMENT "Checking the includes of ${folder}"
    VERBATIM)
  add_custom_target(${target}_includes DEPENDS ${target}.checked)
  add_dependencies(${target} ${target}_includes)
endfunction()
