//===- EntryCall.h - Inputs as the arguments of an entry --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_ENTRYCALL_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_ENTRYCALL_H

#include <cstdint>
#include <string>
#include <vector>

namespace hornbeam::core {

/// What a replay needs to make the same call. Each string but the first names
/// an input that is taken once, and is empty if there is no such choice.
struct EntryCall {
  std::string Function;
  /// A flag. The first entry whose flag is true is called, or else the last.
  std::string IsChosen;

  struct Argument {
    /// Its value, unless it has an object.
    std::string Value;
    /// The text of the `supply` that fills its object.
    std::string Object;
    /// The size of that, if it is not Bytes.
    std::string Size;
    uint64_t Bytes = 0, Alignment = 1;
    /// Flags that make it equal to the argument at a position. The last that is
    /// true counts.
    std::vector<std::pair<std::string, unsigned>> Aliases;
    std::string IsNull;
  };
  std::vector<Argument> Arguments;
};

} // namespace hornbeam::core

#endif
