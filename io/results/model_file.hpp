// Linear models in the formats that MIP solvers read.
#pragma once

#include <filesystem>
#include <string>

#include "colonies/lp/linear_model.hpp"

namespace atta::io {

/// In free MPS for a name that ends in .mps, and else in the LP format. Its first line is a comment
/// with a checksum of the rest.
std::string model_text(const lp::LinearModel& model, const std::filesystem::path& file);

/// Whether the file holds such a text, unedited.
bool is_model_as_written(const std::filesystem::path& file);

}  // namespace atta::io
