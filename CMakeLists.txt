cmake_minimum_required(VERSION 3.25)
project(lamella VERSION 0.2.0 LANGUAGES C DESCRIPTION "Nonlinear analysis of reinforced timber beams")
include(GNUInstallDirs)

option(BUILD_TESTING "Build the unit tests" ON)
option(LAMELLA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON) # otherwise the path is padded with an entry for the current folder
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wvla -fno-math-errno -fno-trapping-math
                    -ffunction-sections -fdata-sections)
add_link_options(LINKER:--as-needed,--gc-sections)
if(LAMELLA_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

include_directories(. src)
add_compile_definitions(_GNU_SOURCE LAMELLA_VERSION="${PROJECT_VERSION}")
include(src/layers.cmake)

# Third-party libraries: a name, the start of its headers' names, and its module in pkg-config.
library(gmsh gmshc) # not linked: it is opened when a case first needs it, which keeps start-up short
library(gsl gsl/ gsl)
library(hdf5 hdf5 hdf5-openmpi)
library(jansson jansson jansson)
library(lapacke lapack lapacke)
library(mpi mpi ompi-c)
library(petsc petsc PETSc)
library(random123 Random123/)
library(udunits udunits udunits)
library(yaml yaml yaml-0.1)

# The layers, lowest first. Each may include only the layers and libraries that it names, and may name only
# layers that come before it. Any other #include fails the build.
layer(materials NO_FILES)
layer(elements NO_FILES USES materials)
layer(src/base USES materials LIBRARIES petsc mpi gsl random123 udunits) # PETSc's BLAS goes before GSL's
layer(src/table USES base)
layer(src/schema USES base LIBRARIES jansson yaml)
layer(src/load USES base table)
layer(src/mesh USES base LIBRARIES gmsh)
layer(src/case USES materials base table schema load mesh)
layer(src/solve USES materials base LIBRARIES petsc lapacke gsl)
layer(src/model USES materials elements base load mesh case solve LIBRARIES gsl)
layer(src/analysis USES materials elements base load case solve model)
layer(src/results USES base schema mesh case analysis LIBRARIES hdf5 jansson)
layer(src/batch USES base results)
layer(src/commands/common USES base schema case analysis results batch LIBRARIES jansson)
file(GLOB command_files RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS src/commands/*/command.c)
foreach(file ${command_files})
  cmake_path(GET file PARENT_PATH folder)
  layer(${folder} LIBRARIES gsl jansson
        USES materials elements base table schema load case model analysis results batch commands/common)
  list(APPEND commands ${layer_name})
endforeach()
layer(src/api HEADER lamella.h USES base schema case results commands/common ${commands})
layer(src/cli PROGRAM lamella USES base commands/common api LIBRARIES hdf5)

file(GLOB example_files LIST_DIRECTORIES false CONFIGURE_DEPENDS cases/*)
add_custom_command(
  OUTPUT examples.c
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=examples.c "-DFILES=${example_files}" -P
          ${PROJECT_SOURCE_DIR}/src/commands/example/embed_examples.cmake
  DEPENDS ${example_files} src/commands/example/embed_examples.cmake
  VERBATIM)
target_sources(lamella_commands_example PRIVATE examples.c)

# The command finds the Python package from its own folder, so an install can be moved.
set(python_folder lib/python3/dist-packages)
file(RELATIVE_PATH python_from_command ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/${python_folder})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/post ${PROJECT_BINARY_DIR}/python SYMBOLIC)
target_compile_definitions(lamella PRIVATE LAMELLA_PYTHON_FOLDER="${python_from_command}")

# The command and the tests link the layers statically; the shared library exports only lamella.h.
add_library(lamella_shared SHARED src/api/lamella.c)
set_target_properties(lamella_shared PROPERTIES OUTPUT_NAME lamella EXPORT_NAME lamella
                                                VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(lamella_shared PRIVATE lamella_api)
target_link_options(lamella_shared PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/src/api/exports.map)

if(BUILD_TESTING)
  enable_testing()
  add_custom_target(unit_tests)
  add_executable(fibre_loop tests/benchmarks/fibre_loop.c)
  target_link_libraries(fibre_loop lamella_api)
  file(GLOB unit_test_sources CONFIGURE_DEPENDS tests/unit/test_*.c)
  foreach(source ${unit_test_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} lamella_api cmocka)
    add_dependencies(unit_tests ${name})
    add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endforeach()
endif()

# Installation
include(CMakePackageConfigHelpers)
write_basic_package_version_file(lamella-config-version.cmake COMPATIBILITY SameMajorVersion)
file(RELATIVE_PATH include_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(src/api/lamella.pc.in lamella.pc @ONLY)

install(TARGETS lamella)
install(TARGETS lamella_shared EXPORT lamella INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES src/lamella.h TYPE INCLUDE)
install(EXPORT lamella NAMESPACE lamella:: FILE lamella-config.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/lamella)
install(FILES ${PROJECT_BINARY_DIR}/lamella-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/lamella)
install(FILES ${PROJECT_BINARY_DIR}/lamella.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(DIRECTORY cases DESTINATION ${CMAKE_INSTALL_DATADIR}/lamella PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs/ TYPE DOC)
install(DIRECTORY post/lamella DESTINATION ${python_folder} PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The lamella project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libgmsh4.8, openmpi-bin, python3-h5py, python3-matplotlib, python3-numpy, python3-pandas")
include(CPack)
