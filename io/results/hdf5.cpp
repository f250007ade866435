#include "io/results/hdf5.hpp"

#include <fmt/core.h>
#include <hdf5.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace atta::io {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

template <class Status>
Status check(Status status) {
  if (status >= 0) return status;
  std::string cause;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  throw std::runtime_error("HDF5: " + cause);
}

Hdf5Handle ordered_properties(hid_t kind) {
  Hdf5Handle properties(H5Pcreate(kind));
  check(H5Pset_link_creation_order(properties.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  check(H5Pset_attr_creation_order(properties.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  return properties;
}

Hdf5Handle create_in_memory() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_fapl_core(access.id(), 1 << 20, false));
  return Hdf5Handle(H5Fcreate("atta-image-in-memory", H5F_ACC_TRUNC,
                              ordered_properties(H5P_FILE_CREATE).id(), access.id()));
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

template <class T>
void write_dataset(hid_t group, const DataTable::Column& column, const std::vector<T>& values) {
  const std::array<hsize_t, 2> shape{values.size() / std::max<std::size_t>(column.width, 1),
                                     column.width};
  const Hdf5Handle space(H5Screate_simple(column.width == 0 ? 1 : 2, shape.data(), nullptr));
  with_buffer(values, [&](hid_t type, const void* data) {
    const Hdf5Handle dataset(H5Dcreate2(group, column.name.c_str(), type, space.id(), H5P_DEFAULT,
                                        H5P_DEFAULT, H5P_DEFAULT));
    if (!values.empty()) check(H5Dwrite(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
  });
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

/// The bytes are read first, so that the library takes no lock.
Hdf5Handle open_in_memory(const std::string& path) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  std::ostringstream content;
  if (!(content << std::ifstream(path, std::ios::binary).rdbuf()))
    throw std::runtime_error("it is missing, empty or unreadable");
  std::string bytes = std::move(content).str();
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_fapl_core(access.id(), 1 << 20, false));
  check(H5Pset_file_image(access.id(), bytes.data(), bytes.size()));
  return Hdf5Handle(H5Fopen("atta-image-being-read", H5F_ACC_RDONLY, access.id()));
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
  for (const auto& column : table.columns) {
    std::visit([&](const auto& values) { write_dataset(group.handle_.id(), column, values); },
               column.values);
  }
}

Hdf5Image::Hdf5Image() : file_(create_in_memory()) {}

Hdf5Group Hdf5Image::root() const {
  return Hdf5Group(Hdf5Handle(H5Gopen2(file_.id(), "/", H5P_DEFAULT)));
}

std::string Hdf5Image::bytes() const {
  check(H5Fflush(file_.id(), H5F_SCOPE_GLOBAL));
  std::string image(check(H5Fget_file_image(file_.id(), nullptr, 0)), '\0');
  check(H5Fget_file_image(file_.id(), image.data(), image.size()));
  return image;
}

Hdf5Reader::Hdf5Reader(const std::string& path) : file_(open_in_memory(path)) {}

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

DataTable Hdf5Reader::table(const std::string& group) const {
  DataTable result{group};
  for (const std::string& name : members(group)) {
    const Hdf5Handle dataset(
        H5Dopen2(file_.id(), fmt::format("{}/{}", group, name).c_str(), H5P_DEFAULT));
    result.columns.push_back(
        {name, read_values(Hdf5Handle(H5Dget_type(dataset.id())),
                           Hdf5Handle(H5Dget_space(dataset.id())), [&](hid_t type, void* data) {
                             return H5Dread(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                            data);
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
