//===- SharedMap.h - A map whose copies share their nodes -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_DOMAINS_SHAREDMAP_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_DOMAINS_SHAREDMAP_H

#include "llvm/ADT/IntrusiveRefCntPtr.h"
#include <bit>
#include <cstdint>

namespace hornbeam::abstract {

/// Unlike its base, it can be left out of an aggregate's initialiser.
template <typename T> struct Ref : llvm::IntrusiveRefCntPtr<T> {
  Ref(T *Object = nullptr) : llvm::IntrusiveRefCntPtr<T>(Object) {}
};

/// Unlike its base, it can be that of an aggregate.
template <typename T> struct Counted : llvm::RefCountedBase<T> {
  // NOLINTNEXTLINE(bugprone-crtp-constructor-accessibility)
  Counted() = default;
};

/// Makes \p Shared the only reference to its object, by a copy if need be.
template <typename T> T &unshare(Ref<T> &Shared) {
  if (Shared.useCount() > 1)
    Shared = new T(*Shared);
  return *Shared;
}

/// A Patricia tree. Its shape depends only on its keys, so to compare two maps
/// costs as much as differs between them.
template <typename T> class SharedMap {
public:
  using Key = uint64_t;

  const T *find(Key K) const {
    Node *At = Root.get();
    while (At && !At->isLeaf())
      At = At->childFor(K).get();
    return At && At->Prefix == K ? &At->Held->Value : nullptr;
  }

  /// It must be there.
  T &edit(Key K) {
    Node *At = &unshare(Root);
    while (!At->isLeaf())
      At = &unshare(At->childFor(K));
    return unshare(At->Held).Value;
  }

  T &set(Key K, T Value) {
    Ref<Node> *At = &Root;
    while (*At && !(*At)->isLeaf() && (*At)->spans(K))
      At = &unshare(*At).childFor(K);
    Ref<Node> Leaf = new Node{{}, K, 0, {}, new Box{{}, std::move(Value)}};
    T &Stored = Leaf->Held->Value;
    if (!*At || (*At)->spans(K)) {
      *At = std::move(Leaf);
      return Stored;
    }
    Key Bit = std::bit_floor(K ^ (*At)->Prefix);
    Ref<Node> Fork = new Node{{}, K & ~(2 * Bit - 1), Bit};
    Fork->Children[(K & Bit) != 0] = std::move(Leaf);
    Fork->Children[(K & Bit) == 0] = std::move(*At);
    *At = std::move(Fork);
    return Stored;
  }

  void erase(Key K) {
    if (!find(K))
      return;
    Ref<Node> *At = &Root;
    while (!(*At)->isLeaf()) {
      bool Side = K & (*At)->Bit;
      if ((*At)->Children[Side]->isLeaf()) {
        *At = Ref<Node>((*At)->Children[!Side]);
        return;
      }
      At = &unshare(*At).Children[Side];
    }
    Root = nullptr;
  }

  /// Calls \p Visit with each key whose values are not shared, and with those
  /// values. One that is missing is null.
  template <typename Visitor>
  void diff(const SharedMap &Other, Visitor Visit) const {
    diff(Root.get(), Other.Root.get(), Visit);
  }

  template <typename Visitor> void forEach(Visitor Visit) const {
    diff({}, [&](Key K, const T *Value, const T *) { Visit(K, *Value); });
  }

private:
  struct Box : Counted<Box> {
    T Value;
  };
  struct Node : Counted<Node> {
    /// The bits above Bit, which all keys below share. A leaf has no Bit.
    Key Prefix, Bit;
    Ref<Node> Children[2];
    Ref<Box> Held;

    Ref<Node> &childFor(Key K) { return Children[(K & Bit) != 0]; }
    bool isLeaf() const { return Bit == 0; }
    bool spans(Key K) const {
      return (isLeaf() ? K : K & ~(2 * Bit - 1)) == Prefix;
    }
  };

  template <typename Visitor>
  static void diff(const Node *Left, const Node *Right, Visitor &Visit) {
    if (Left == Right)
      return;
    const Node *Top =
        !Right || (Left && Left->Bit >= Right->Bit) ? Left : Right;
    if (Left && Right && !Top->spans((Top == Left ? Right : Left)->Prefix)) {
      diff(Left, nullptr, Visit);
      return diff(nullptr, Right, Visit);
    }
    if (Top->isLeaf()) {
      if (!Left || !Right || Left->Held != Right->Held)
        Visit(Top->Prefix, Left ? &Left->Held->Value : nullptr,
              Right ? &Right->Held->Value : nullptr);
      return;
    }
    for (bool Side : {false, true}) {
      auto Half = [&](const Node *Whole) -> const Node * {
        if (!Whole || Whole->Bit == Top->Bit)
          return Whole ? Whole->Children[Side].get() : nullptr;
        return ((Whole->Prefix & Top->Bit) != 0) == Side ? Whole : nullptr;
      };
      diff(Half(Left), Half(Right), Visit);
    }
  }

  Ref<Node> Root;
};

} // namespace hornbeam::abstract

#endif
