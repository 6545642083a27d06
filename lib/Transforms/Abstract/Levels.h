//===- Levels.h - The analyses, from coarse to fine -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_LEVELS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_LEVELS_H

#include "Abstract/Analyser.h"

namespace hornbeam::abstract {

/// Each costs a few times as much as the one before it, but for the one with
/// modes.
constexpr Precision Levels[] = {
    // clang-format off
    // Relations            Disjuncts  Unrolled  Unsure  Peeled  Patience   Inlined  Depth  Summaries  Restarted  Lengths  Modes
    {Precision::Nowhere,            2,      300,      2,      0,        0,     3000,     1,   2,            3000},
    {Precision::InnerLoops,         2,      300,      2,      0,        0,     3000,     1,   2,            3000},
    {Precision::Everywhere,         6,     5000,      9,      0,        1,    30000,     2,   4,         1000000,    true},
    {Precision::Everywhere,         4,    50000,     34,      1,        2,   300000,     6,   8,          300000},
    {Precision::Nowhere,          200,        0,      0,      0,        2,  2000000,     2,   4,         2000000,   false, 2000000},
    {Precision::Thoroughly,         6,   500000,    130,      1,        3,  3000000,    30,  16,         3000000},
    {Precision::Thoroughly,         8,  5000000,   1100,      2,        4, 30000000,   200,  32,        30000000}
    // clang-format on
};

} // namespace hornbeam::abstract

#endif
