# mullion_layer(NAME [USES layer...] [FOLDERS subfolder...] [PUBLIC library...] [PRIVATE library...])
#
# Makes the current folder, with FOLDERS, the library mullion_NAME. The build fails if one of its
# files includes a header of a layer that it does not use, directly or through another.
function(mullion_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;FOLDERS;PUBLIC;PRIVATE")
  set(target mullion_${name})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
  file(RELATIVE_PATH own ${PROJECT_SOURCE_DIR}/src ${CMAKE_CURRENT_SOURCE_DIR})
  set(allowed ${own})
  foreach(folder IN LISTS arg_FOLDERS)
    file(GLOB more CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    list(APPEND sources ${more})
    list(APPEND allowed ${own}/${folder})
  endforeach()
  add_library(${target} STATIC ${sources})
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
  mullion_batch(${target})
  if(arg_USES)
    mullion_precompile(${target} mullion_headers)
  endif()
  target_include_directories(${target}
    PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  if(MULLION_FUZZ AND name MATCHES "^(base|massing|grammar|elements|scene|json|document|file|edits|formats|workflows|district)$")
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()

  foreach(layer IN LISTS arg_USES)
    target_link_libraries(${target} PUBLIC mullion_${layer})
    get_target_property(inherited mullion_${layer} MULLION_FOLDERS)
    list(APPEND allowed ${inherited})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set_target_properties(${target} PROPERTIES MULLION_FOLDERS "${allowed}")

  set(check ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake)
  add_custom_command(OUTPUT includes_checked
    COMMAND ${CMAKE_COMMAND} "-DFILES=${sources}" "-DALLOWED=${allowed}" -P ${check}
    COMMAND ${CMAKE_COMMAND} -E touch includes_checked
    DEPENDS ${sources} ${check}
    COMMENT "Checking the includes of ${name}"
    VERBATIM)
  # As a source of the layer, it would make each layer wait until those below it are linked.
  add_custom_target(${target}_includes DEPENDS includes_checked)
  add_dependencies(${target} ${target}_includes)
endfunction()

# Adds each named subfolder that holds a CMakeLists.txt, in order.
function(mullion_add_folders)
  foreach(folder IN LISTS ARGN)
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
