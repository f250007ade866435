# Sets ATTA_HAS_CUDA. ATTA_CUDA is AUTO (use a toolkit if one works), ON or OFF.
set(ATTA_CUDA AUTO CACHE STRING "Build the CUDA back end: AUTO, ON or OFF")
set(ATTA_HAS_CUDA OFF)
if(ATTA_CUDA)
  include(CheckLanguage)
  check_language(CUDA)
  if(CMAKE_CUDA_COMPILER)
    execute_process(COMMAND "${CMAKE_CUDA_COMPILER}" --list-gpu-code OUTPUT_VARIABLE known_gpus)
    execute_process(COMMAND "${CMAKE_CUDA_COMPILER}" --version OUTPUT_VARIABLE nvcc_version)
  endif()
  if(nvcc_version MATCHES "release (1[2-9]|[2-9][0-9])")
    set(ATTA_HAS_CUDA ON)
  elseif(NOT ATTA_CUDA STREQUAL "AUTO")
    message(FATAL_ERROR "ATTA_CUDA=ON needs nvcc from CUDA 12 or later, on the PATH or in CUDACXX")
  endif()
endif()
if(NOT ATTA_HAS_CUDA)
  return()
endif()

if(NOT CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  # Machine code serves its whole major version, and PTX any other GPU. Making all from one PTX
  # halves the build time. Only CUDA 12 knows the V100's sm_70.
  set(CMAKE_CUDA_ARCHITECTURES OFF)
  string(REGEX MATCHALL "sm_(70|75|80|90|100|120)" gpus "${known_gpus}")
  list(REMOVE_DUPLICATES gpus)
  list(SORT gpus COMPARE NATURAL)
  list(GET gpus 0 oldest)
  string(REPLACE sm compute ptx "${oldest}")
  list(JOIN gpus "," gpus)
  string(APPEND CMAKE_CUDA_FLAGS " -arch=${ptx} -code=${ptx},${gpus}")
endif()
enable_language(CUDA)
set(CMAKE_CUDA_STANDARD 20)
# CMake knows these only from 3.25.2.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
# The static runtime looks for the driver only when asked, so atta starts on nodes without one.
set(CMAKE_CUDA_RUNTIME_LIBRARY Static)
# A kernel that calls a host function would only be warned of, and the call dropped.
add_compile_options(
  "$<$<COMPILE_LANGUAGE:CUDA>:--Werror=cross-execution-space-call;--diag-error=20011,20013,20014,20015;--fmad=false;-Xptxas=--warn-on-spills;-Xcompiler=-Wall,-Wextra,-Wno-missing-field-initializers,-ffp-contract=off>"
  "$<$<AND:$<COMPILE_LANGUAGE:CUDA>,$<BOOL:${ATTA_WERROR}>>:--Werror=all-warnings>")
