#pragma once

#include <string_view>

namespace atta::io {

/// As "SAP ID", "No." and "#" are.
bool is_identifying(std::string_view name);

/// Whether the name of a column, sheet or file plainly says that it describes and does not
/// constrain, as "Address line 1", "Store ID" and "README" do.
bool is_descriptive(std::string_view name);

}  // namespace atta::io
