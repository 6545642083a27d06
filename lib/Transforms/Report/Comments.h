//===- Comments.h - Code and comments, told apart ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_COMMENTS_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_COMMENTS_H

#include "Report/SourceText.h"

namespace hornbeam {

struct SplitLine {
  /// With a space for each byte of a comment, so that the columns stay.
  std::string Code;
  std::vector<std::string> Comments;
};

class SplitSource {
public:
  /// Null if the file has no such line. Lines count from 1.
  const SplitLine *line(const std::string &File, unsigned Number);

private:
  SourceText Source;
  std::map<std::string, std::vector<SplitLine>> Files;
};

} // namespace hornbeam

#endif
