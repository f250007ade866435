#include "src/cli/environment.hpp"

#include <fmt/chrono.h>
#include <sys/utsname.h>

#include <cstdlib>
#include <ctime>
#include <fstream>

#include "colonies/gpu/device.hpp"
#include "io/results/hdf5.hpp"
#include "io/text/text_file.hpp"
#include "src/islands/world.hpp"

namespace atta {
namespace {

std::string cpu_model() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name"))
      return std::string(io::trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

std::string version() { return ATTA_VERSION; }

io::Attributes build_facts() {
  return {{"version", version()},
          {"commit", ATTA_COMMIT},
          {"compiler", ATTA_COMPILER},
          {"build_type", ATTA_BUILD_TYPE},
          {"mpi", mpi_library()},
          {"hdf5", io::hdf5_version()},
          {"gpu_code", gpu::backend_built()}};
}

io::Attributes host_facts() {
  utsname system{};
  uname(&system);
  io::Attributes facts{
      {"name", host_name()},
      {"system", fmt::format("{} {} {}", system.sysname, system.release, system.machine)},
      {"cpu", cpu_model()},
      {"finished", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)))}};
  if (const char* job = std::getenv("SLURM_JOB_ID")) facts.emplace_back("slurm_job", job);
  return facts;
}

}  // namespace atta
