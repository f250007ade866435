# An installed HiGHS, or else the one that scripts/build-highs has left in the checkout.
set(highs_least 1.10)
find_package(highs ${highs_least} CONFIG QUIET PATHS "${CMAKE_CURRENT_LIST_DIR}/../../build-highs")
