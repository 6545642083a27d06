//===- Board.h - Memory that workers post to --------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_PORTFOLIO_BOARD_H
#define HORNBEAM_LIB_HORN_PORTFOLIO_BOARD_H

#include "hornbeam/Horn/Engines/Exchange.h"
#include <atomic>
#include <deque>
#include <map>

namespace hornbeam {

/// A log that is shared with the processes forked after it is made. It has no
/// lock, since any writer may be suspended or killed at any time.
class Board {
public:
  Board();
  Board(const Board &) = delete;
  Board &operator=(const Board &) = delete;
  ~Board();

  /// A full board takes nothing more.
  void post(uint64_t Topic, StringRef Text);
  /// The others' posts from \p Cursor on, in order and without gaps.
  std::vector<StringRef> read(uint64_t Topic, size_t &Cursor) const;

private:
  /// Null if there was no memory.
  char *Memory = nullptr;
};

/// An exchange with the workers whose rewrites gave the same clauses.
class BoardExchange final : public Exchange {
public:
  BoardExchange(Board &Posts, const System &S);

  void share(const Model &Invariants) override;
  std::optional<Model> receiveInvariants() override;
  void share(const Transition &Learned) override;
  std::vector<const Transition *> receiveLoops() override;

private:
  void post(uint64_t Topic, ArrayRef<Term> List);
  std::vector<Terms> read(uint64_t Topic, size_t &Cursor) const;
  const Transition &decode(ArrayRef<Term> &List);

  Board &Posts;
  const System &S;
  /// The topic of invariants. That of loops is the next number.
  uint64_t Identity = 0;
  size_t InvariantCursor = 0, LoopCursor = 0;
  bool HasLostInvariants = false;
  std::deque<Transition> Loops;
  std::map<ClauseId, Transition> Originals;
};

} // namespace hornbeam

#endif
