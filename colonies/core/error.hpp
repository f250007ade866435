#pragma once

#include <stdexcept>

namespace atta {

/// A fault in what the user gave: a file, an option or a size. The message names the place and the
/// cause, and is shown as it is. Any other exception is an internal error.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace atta
