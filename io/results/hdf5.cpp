#include "io/results/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include "io/results/atomic_file.hpp"

namespace atta::io {
namespace {

/// Stands for a slash in a column's name, which HDF5 would take for a path.
constexpr const char* kSlash = "%2F";

static_assert(std::is_same_v<hid_t, std::int64_t>);

struct Hdf5Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class Status>
Status check(Status status) {
  if (status >= 0) return status;
  std::string cause;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  // The library wraps the system's message in several lines of detail.
  constexpr std::string_view kSystemMessage = "error message = '";
  if (const std::size_t at = cause.find(kSystemMessage); at != std::string::npos) {
    cause.erase(0, at + kSystemMessage.size());
    throw Hdf5Error(cause.substr(0, cause.find('\'')));
  }
  throw Hdf5Error("HDF5: " + cause);
}

Hdf5Handle ordered_properties(hid_t kind) {
  Hdf5Handle properties(H5Pcreate(kind));
  check(H5Pset_link_creation_order(properties.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  check(H5Pset_attr_creation_order(properties.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  return properties;
}

/// Without locks, and with a small cache. Macros such as H5F_ACC_RDONLY start the library, so this
/// must be called in an earlier statement than any of them.
Hdf5Handle file_access() {
  // The library's own clean-up crashes on a file that a full disk kept it from closing.
  H5dont_atexit();
#if !H5_VERSION_GE(1, 10, 7) || (H5_VERS_MAJOR == 1 && H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
#else
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_file_locking(access.id(), false, true));
#endif
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  // A buffered write would fail only as its dataset is closed, where nobody hears of it.
  check(H5Pset_sieve_buf_size(access.id(), 0));
  H5AC_cache_config_t cache{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  check(H5Pget_mdc_config(access.id(), &cache));
  cache.set_initial_size = true;
  cache.min_size = cache.initial_size = cache.max_size = std::size_t{128} << 10;
  check(H5Pset_mdc_config(access.id(), &cache));
  return access;
}

/// Selects rows in the dataset's space, and returns a space of their shape for memory.
Hdf5Handle select_rows(const Hdf5Handle& space, hsize_t first, hsize_t count) {
  std::array<hsize_t, H5S_MAX_RANK> shape{};
  const int rank = check(H5Sget_simple_extent_dims(space.id(), shape.data(), nullptr));
  const std::array<hsize_t, H5S_MAX_RANK> start{first};
  shape[0] = std::min(count, shape[0] - std::min(first, shape[0]));
  check(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, start.data(), nullptr, shape.data(),
                            nullptr));
  return Hdf5Handle(H5Screate_simple(rank, shape.data(), nullptr));
}

/// Calls `write(type, data)` with the values as HDF5 takes them.
template <class T, class Write>
void with_buffer(const std::vector<T>& values, const Write& write) {
  if constexpr (std::is_same_v<T, std::string>) {
    const Hdf5Handle type(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(type.id(), H5T_VARIABLE));
    check(H5Tset_cset(type.id(), H5T_CSET_UTF8));
    std::vector<const char*> pointers(values.size());
    std::transform(values.begin(), values.end(), pointers.begin(), std::mem_fn(&T::c_str));
    write(type.id(), pointers.data());
  } else {
    write(std::is_integral_v<T> ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE, values.data());
  }
}

std::size_t rows_in(const DataTable::Column& column) {
  return std::visit([](const auto& values) { return values.size(); }, column.values) /
         std::max<std::size_t>(column.width, 1);
}

Hdf5Handle create_dataset(hid_t group, const DataTable::Column& column, std::size_t rows) {
  const std::array<hsize_t, 2> shape{rows, column.width};
  const Hdf5Handle space(H5Screate_simple(column.width == 0 ? 1 : 2, shape.data(), nullptr));
  hid_t dataset = -1;
  const auto create = [&](hid_t type, const void* /*data*/) {
    dataset = check(H5Dcreate2(group, boost::replace_all_copy(column.name, "/", kSlash).c_str(),
                               type, space.id(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  };
  std::visit([&]<class Values>(const Values& /*values*/) { with_buffer(Values(), create); },
             column.values);
  return Hdf5Handle(dataset);
}

void write_rows(const Hdf5Handle& dataset, const DataTable::Column& column, std::size_t first) {
  if (rows_in(column) == 0) return;
  const Hdf5Handle space(H5Dget_space(dataset.id()));
  const Hdf5Handle memory = select_rows(space, first, rows_in(column));
  const auto write = [&](hid_t type, const void* data) {
    check(H5Dwrite(dataset.id(), type, memory.id(), space.id(), H5P_DEFAULT, data));
  };
  std::visit([&](const auto& values) { with_buffer(values, write); }, column.values);
}

template <class T>
void write_attribute(hid_t group, const std::string& name, const T& value) {
  const Hdf5Handle space(H5Screate(H5S_SCALAR));
  with_buffer(std::vector<T>{value}, [&](hid_t type, const void* data) {
    const Hdf5Handle attribute(
        H5Acreate2(group, name.c_str(), type, space.id(), H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute.id(), type, data));
  });
}

Hdf5Handle open_to_read(const std::string& path) {
  if (std::ifstream(path).peek() == EOF)
    throw std::runtime_error("it is missing, empty or unreadable");
  const Hdf5Handle access = file_access();
  return Hdf5Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()));
}

/// `read(type, data)` fills a buffer of so many values.
template <class Read>
DataTable::Values read_values(const Hdf5Handle& stored_type, const Hdf5Handle& space,
                              const Read& read) {
  const std::size_t count = check(H5Sget_simple_extent_npoints(space.id()));
  const auto numbers = [&](auto values, hid_t type) {
    if (count > 0) check(read(type, values.data()));
    return values;
  };
  if (H5Tget_class(stored_type.id()) == H5T_INTEGER)
    return numbers(std::vector<std::int64_t>(count), H5T_NATIVE_INT64);
  if (H5Tis_variable_str(stored_type.id()) <= 0)
    return numbers(std::vector<double>(count), H5T_NATIVE_DOUBLE);
  std::vector<std::string> texts;
  for (char* text : numbers(std::vector<char*>(count), stored_type.id())) {
    texts.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return texts;
}

}  // namespace

Hdf5Handle::Hdf5Handle(std::int64_t id) : id_(check(id)) {}

Hdf5Handle::~Hdf5Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Hdf5Handle::close() { check(H5Idec_ref(std::exchange(id_, -1))); }

Hdf5Group Hdf5Group::add_group(const std::string& name, const Attributes& attributes) const {
  const Hdf5Handle link(H5Pcreate(H5P_LINK_CREATE));
  check(H5Pset_create_intermediate_group(link.id(), 1));
  Hdf5Group group(Hdf5Handle(H5Gcreate2(handle_.id(), name.c_str(), link.id(),
                                        ordered_properties(H5P_GROUP_CREATE).id(), H5P_DEFAULT)));
  group.set(attributes);
  return group;
}

void Hdf5Group::set(const Attributes& attributes) const {
  for (const auto& attribute : attributes) {
    std::visit([&](const auto& value) { write_attribute(handle_.id(), attribute.first, value); },
               attribute.second);
  }
}

void Hdf5Group::add_table(const std::string& path, const DataTable& table) const {
  const Hdf5Group group = add_group(path);
  for (const auto& column : table.columns)
    write_rows(create_dataset(group.handle_.id(), column, rows_in(column)), column, 0);
}

void Hdf5Group::add_table(const std::string& path, const LongTable& table) const {
  const Hdf5Group group = add_group(path);
  std::vector<Hdf5Handle> datasets;
  for (const auto& column : table.headings().columns)
    datasets.push_back(create_dataset(group.handle_.id(), column, table.rows()));
  std::size_t first = 0;
  table.for_each_block([&](const DataTable& block) {
    for (std::size_t column = 0; column < datasets.size(); ++column)
      write_rows(datasets[column], block.columns[column], first);
    first += block.rows();
  });
}

void write_hdf5(const std::filesystem::path& path,
                const std::function<void(const Hdf5Group&)>& fill) {
  AtomicFile target(path);
  try {
    const Hdf5Handle access = file_access();
    Hdf5Handle file(H5Fcreate(target.temporary().c_str(), H5F_ACC_TRUNC,
                              ordered_properties(H5P_FILE_CREATE).id(), access.id()));
    fill(Hdf5Group(Hdf5Handle(H5Gopen2(file.id(), "/", H5P_DEFAULT))));
    check(H5Fflush(file.id(), H5F_SCOPE_GLOBAL));
    file.close();
  } catch (const Hdf5Error& error) {
    refuse_write(path, error.what());
  }
  target.commit();
}

Hdf5Reader::Hdf5Reader(const std::string& path) : file_(open_to_read(path)) {}

std::vector<std::string> Hdf5Reader::members(const std::string& group) const {
  const Hdf5Handle handle(H5Gopen2(file_.id(), group.c_str(), H5P_DEFAULT));
  const Hdf5Handle properties(H5Gget_create_plist(handle.id()));
  unsigned order = 0;
  check(H5Pget_link_creation_order(properties.id(), &order));
  std::vector<std::string> names;
  const auto note = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/,
                       void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Literate(handle.id(), order != 0 ? H5_INDEX_CRT_ORDER : H5_INDEX_NAME, H5_ITER_INC,
                   nullptr, note, &names));
  return names;
}

Attributes Hdf5Reader::attributes(const std::string& group) const {
  const Hdf5Handle handle(H5Gopen2(file_.id(), group.c_str(), H5P_DEFAULT));
  std::vector<std::string> names;
  const auto note = [](hid_t /*group*/, const char* name, const H5A_info_t* /*attribute*/,
                       void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Aiterate2(handle.id(), H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, note, &names));
  Attributes result;
  for (const std::string& name : names) {
    const Hdf5Handle attribute(H5Aopen(handle.id(), name.c_str(), H5P_DEFAULT));
    const auto values = read_values(
        Hdf5Handle(H5Aget_type(attribute.id())), Hdf5Handle(H5Aget_space(attribute.id())),
        [&](hid_t type, void* data) { return H5Aread(attribute.id(), type, data); });
    std::visit([&](const auto& one) { result.emplace_back(name, one.at(0)); }, values);
  }
  return result;
}

DataTable Hdf5Reader::table(const std::string& group) const { return table(group, 0, SIZE_MAX); }

DataTable Hdf5Reader::table(const std::string& group, std::size_t first, std::size_t count) const {
  DataTable result{group};
  for (const std::string& name : members(group)) {
    const Hdf5Handle dataset(
        H5Dopen2(file_.id(), fmt::format("{}/{}", group, name).c_str(), H5P_DEFAULT));
    const Hdf5Handle space(H5Dget_space(dataset.id()));
    const Hdf5Handle memory = select_rows(space, first, count);
    result.columns.push_back(
        {boost::replace_all_copy(name, kSlash, "/"),
         read_values(Hdf5Handle(H5Dget_type(dataset.id())), memory, [&](hid_t type, void* data) {
           return H5Dread(dataset.id(), type, memory.id(), space.id(), H5P_DEFAULT, data);
         })});
    if (std::visit([](const auto& values) { return values.size(); },
                   result.columns.back().values) != result.rows()) {
      throw std::runtime_error("the columns of " + group + " differ in length");
    }
  }
  return result;
}

std::string hdf5_version() {
  return fmt::format("{}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
}

}  // namespace atta::io
