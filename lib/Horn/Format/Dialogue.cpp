//===- Dialogue.cpp - SMT-LIB scripts that arrive in pieces ---------------===//

#include "hornbeam/Horn/Format/Dialogue.h"
#include "ScriptReader.h"
#include "TermPrinter.h"

namespace hornbeam {
namespace {

/// Finds where commands end, and looks at each character once.
class Splitter {
public:
  /// The length of the part of \p Text that has only whole commands. The next
  /// call must get the rest, and what has come since.
  size_t wholePart(StringRef Text) {
    size_t End = 0;
    for (; Scanned < Text.size(); ++Scanned)
      if (endsCommand(Text[Scanned]))
        End = Scanned + 1;
    Scanned -= End;
    return End;
  }

private:
  bool endsCommand(char C) {
    if (Closer) {
      if (C == Closer || (C == '\r' && Closer == '\n'))
        Closer = 0;
      return false;
    }
    if (C == '|' || C == '"' || C == ';')
      Closer = C == ';' ? '\n' : C;
    Depth += (C == '(') - (C == ')');
    return C == ')' && Depth <= 0;
  }

  size_t Scanned = 0;
  int64_t Depth = 0;
  /// What ends the quote or the comment, if it is in one.
  char Closer = 0;
};

} // namespace

struct Dialogue::State {
  /// The error, with its place in all that has been read.
  llvm::Error describe(const InputError &Failure) const {
    std::string Before;
    for (StringRef Piece : Pieces) {
      if (std::less_equal<>()(Piece.begin(), Failure.Position) &&
          std::less_equal<>()(Failure.Position, Piece.end())) {
        Before.append(Piece.begin(), Failure.Position);
        break;
      }
      Before += Piece;
    }
    return llvm::createStringError(
        locate(Before, FileName, StringRef(Before).end()) +
        ": error: " + Failure.Cause);
  }

  std::string FileName;
  /// The reader refers to the expressions, and they to the text.
  std::deque<std::string> Pieces = {};
  std::deque<SExpr> Arena = {};
  ScriptReader Reader{/*WantsOneSystem=*/false};
  Splitter Ends = {};
  std::string Unread = {};
  bool HasEnded = false;
};

Dialogue::Dialogue(StringRef FileName)
    : Own(std::make_unique<State>(FileName.str())) {}
Dialogue::~Dialogue() = default;

bool Dialogue::hasEnded() const { return Own->HasEnded; }

llvm::Expected<std::vector<Request>> Dialogue::read(StringRef More,
                                                    bool IsLast) {
  std::string &Unread = Own->Unread;
  Unread += More;
  bool IsFirst = Own->Pieces.empty();
  size_t Length = IsLast                       ? Unread.size()
                  : IsFirst && isUTF16(Unread) ? 0
                                               : Own->Ends.wholePart(Unread);
  if (Length == 0 && !IsLast)
    return std::vector<Request>();
  std::string &Piece = Own->Pieces.emplace_back(Unread, 0, Length);
  Unread.erase(0, Length);
  if (IsFirst)
    if (llvm::Error E = decode(Piece, Own->FileName).moveInto(Piece))
      return E;

  ScriptReader &Reader = Own->Reader;
  try {
    Reader.read(parseForms(Piece, Own->Arena));
    Own->HasEnded = IsLast || Reader.HasExited;
    if (Own->HasEnded)
      Reader.finish(Own->Arena.front());
  } catch (const InputError &Failure) {
    return Own->describe(Failure);
  }
  Reader.HasBeenAnswered |= llvm::any_of(Reader.Requests, [](auto &Each) {
    return Each.What == Request::Kind::Solve || Each.What == Request::Kind::Say;
  });
  return std::exchange(Reader.Requests, {});
}

std::string printValues(const System &S, ArrayRef<Term> Constants,
                        ArrayRef<Term> Values) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  GlobalNames Names(S);
  for (auto [Constant, Value] : llvm::zip_equal(Constants, Values)) {
    OS << "  (define-fun " << quoteSymbol(baseName(Constant)) << " () "
       << sortText(Value.get_sort()) << ' ';
    TermPrinter(Names).print(OS, Value);
    OS << ")\n";
  }
  return Text;
}

} // namespace hornbeam
