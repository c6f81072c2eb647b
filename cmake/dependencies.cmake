# Debian 12 packages, all installed by scripts/setup.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(simdjson REQUIRED)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(SQLite3 REQUIRED)
find_library(CCTZ_LIBRARY cctz REQUIRED)
include(${PROJECT_SOURCE_DIR}/packaging/hearsay-cctz.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Boost 1.81 REQUIRED)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET GLOBAL re2)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)

# Header-only libraries are needed to build hearsay, not to link against it.
set(HEARSAY_DEPENDENCIES Threads::Threads fmt::fmt simdjson::simdjson ZLIB::ZLIB PkgConfig::re2
    PkgConfig::zstd EXPAT::EXPAT SQLite::SQLite3 hearsay::cctz $<BUILD_INTERFACE:Boost::headers>
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
