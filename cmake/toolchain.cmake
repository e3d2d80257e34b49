set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Another project's newer compiler must not fail on a new warning.
set(CMAKE_COMPILE_WARNING_AS_ERROR ${PROJECT_IS_TOP_LEVEL})

if(MSVC)
  add_compile_options(/W4 /utf-8)
else()
  # Designated initialisers leave out the fields that have defaults.
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
  # In a unity batch, GCC takes every source for a header.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # Collecting its garbage less often saves GCC a sixth of its time, for up to 1.5 GB a job.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
  # The layers also make the shared library, and should be no slower for it.
  add_compile_options(-fno-semantic-interposition -fvisibility-inlines-hidden)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  # With paths relative to the checkout, every clone shares the cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold MULLION_HAS_MOLD)
if(MULLION_HAS_MOLD)
  add_link_options(-fuse-ld=mold -Wl,--as-needed)
endif()
