// The kernels are compiled for ThreadSanitizer, but linked with this in place of its library. So
// the emulator hears of each call and each use of memory.

#include <cstring>

#include "tests/emulator/grid.hpp"
#include "tests/emulator/memory.hpp"

using atta::emulator::note_use;
using atta::emulator::Use;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and types
#define ATTA_PLAIN_HOOKS(BYTES)                                                    \
  void __tsan_read##BYTES(void* at) { note_use(at, BYTES, Use::kRead); }           \
  void __tsan_write##BYTES(void* at) { note_use(at, BYTES, Use::kWrite); }         \
  void __tsan_unaligned_read##BYTES(void* at) { note_use(at, BYTES, Use::kRead); } \
  void __tsan_unaligned_write##BYTES(void* at) { note_use(at, BYTES, Use::kWrite); }

// Only host code has these, in shared pointers and the like. Each takes the strictest order.
#define ATTA_ATOMIC_HOOKS(BITS, T)                                                                 \
  T __tsan_atomic##BITS##_load(const T* at, int) { return __atomic_load_n(at, __ATOMIC_SEQ_CST); } \
  void __tsan_atomic##BITS##_store(T* at, T value, int) {                                          \
    __atomic_store_n(at, value, __ATOMIC_SEQ_CST);                                                 \
  }                                                                                                \
  T __tsan_atomic##BITS##_fetch_add(T* at, T value, int) {                                         \
    return __atomic_fetch_add(at, value, __ATOMIC_SEQ_CST);                                        \
  }                                                                                                \
  T __tsan_atomic##BITS##_fetch_sub(T* at, T value, int) {                                         \
    return __atomic_fetch_sub(at, value, __ATOMIC_SEQ_CST);                                        \
  }                                                                                                \
  int __tsan_atomic##BITS##_compare_exchange_weak(T* at, T* expected, T value, int, int) {         \
    return __atomic_compare_exchange_n(at, expected, value, false, __ATOMIC_SEQ_CST,               \
                                       __ATOMIC_SEQ_CST);                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {

void __tsan_init() {}
void __tsan_func_entry(void* caller) { atta::emulator::enter_function(caller); }
void __tsan_func_exit() { atta::emulator::leave_function(); }
void __tsan_vptr_update(void* /*at*/, void* /*table*/) {}
void __tsan_vptr_read(void* /*at*/) {}
void __tsan_read_range(void* at, std::size_t bytes) { note_use(at, bytes, Use::kRead); }
void __tsan_write_range(void* at, std::size_t bytes) { note_use(at, bytes, Use::kWrite); }

// Clang copies and clears through these.
void* __tsan_memmove(void* to, void* from, std::size_t bytes) {
  __tsan_read_range(from, bytes);
  __tsan_write_range(to, bytes);
  return std::memmove(to, from, bytes);
}
void* __tsan_memcpy(void* to, void* from, std::size_t bytes) {
  return __tsan_memmove(to, from, bytes);
}
void* __tsan_memset(void* to, int value, std::size_t bytes) {
  __tsan_write_range(to, bytes);
  return std::memset(to, value, bytes);
}

ATTA_PLAIN_HOOKS(1)
ATTA_PLAIN_HOOKS(2)
ATTA_PLAIN_HOOKS(4)
ATTA_PLAIN_HOOKS(8)
ATTA_PLAIN_HOOKS(16)
ATTA_ATOMIC_HOOKS(8, std::uint8_t)
ATTA_ATOMIC_HOOKS(32, std::uint32_t)
ATTA_ATOMIC_HOOKS(64, std::uint64_t)
}
