# Fails if a file of a layer includes what the layer may not. Run by layers.cmake, which gives:
#   LAYER, FILES    the layer's name and its files
#   ALLOWED         how the names of the project's headers may start
#   OWN_LIBRARIES   how those of its third-party libraries start; ALL_LIBRARIES, those of any layer's
#   NO_FILES        whether the layer is barred from input and output
#   ROOT            the project's folder
cmake_minimum_required(VERSION 3.25)

set(headers_without_files assert.h complex.h float.h limits.h math.h stdalign.h stdbool.h stddef.h stdint.h
                          stdlib.h string.h)

function(starts_with_any header prefixes result)
  set(${result} FALSE PARENT_SCOPE)
  foreach(prefix IN LISTS prefixes)
    string(FIND "${header}" "${prefix}" place)
    if(place EQUAL 0)
      set(${result} TRUE PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

function(is_permitted bracket header result)
  if(bracket STREQUAL "\"" OR EXISTS "${ROOT}/${header}" OR EXISTS "${ROOT}/src/${header}")
    cmake_path(NORMAL_PATH header) # so that .. is no way round
    starts_with_any("${header}" "${ALLOWED}" permitted)
  else()
    starts_with_any("${header}" "${ALL_LIBRARIES}" third_party)
    starts_with_any("${header}" "${OWN_LIBRARIES}" permitted)
    if(NOT third_party AND (NOT NO_FILES OR header IN_LIST headers_without_files))
      set(permitted TRUE)
    endif()
  endif()
  set(${result} ${permitted} PARENT_SCOPE)
endfunction()

set(include_line "^[ \t]*#[ \t]*include[ \t]*([\"<])([^\">]+)")
set(faults)
foreach(file IN LISTS FILES)
  file(STRINGS "${file}" lines REGEX "${include_line}" ENCODING UTF-8)
  foreach(line IN LISTS lines)
    if(line MATCHES "${include_line}")
      set(header "${CMAKE_MATCH_2}")
      is_permitted("${CMAKE_MATCH_1}" "${header}" permitted)
      if(NOT permitted)
        cmake_path(RELATIVE_PATH file BASE_DIRECTORY "${ROOT}" OUTPUT_VARIABLE shown)
        string(APPEND faults "\n  ${shown} may not include ${header}")
      endif()
    endif()
  endforeach()
endforeach()
if(faults)
  message(FATAL_ERROR "CMakeLists.txt says what the layer ${LAYER} may use:${faults}")
endif()
