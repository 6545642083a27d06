//===- SortReader.cpp - Sorts, and declarations of sorts ------------------===//

#include "SortReader.h"
#include "SortPrinter.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"

using llvm::Twine;

namespace hornbeam {
namespace {

/// A sort that may not exist in Z3 yet: an array, or a datatype.
struct Node {
  std::optional<z3::sort> Built;
  StringRef Name;
  /// Its arguments, and then the sorts of its fields.
  std::vector<Node *> Parts;
  size_t Arity = 0;
  const SExpr *Where = nullptr;
  unsigned Depth = 0;
};

} // namespace
} // namespace hornbeam

template <> struct llvm::GraphTraits<hornbeam::Node *> {
  using NodeRef = hornbeam::Node *;
  using ChildIteratorType = std::vector<NodeRef>::iterator;
  static NodeRef getEntryNode(NodeRef N) { return N; }
  // NOLINTBEGIN(readability-identifier-naming)
  static ChildIteratorType child_begin(NodeRef N) { return N->Parts.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Parts.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace hornbeam {

constexpr unsigned MaxDepth = 32;

z3::sort bitVectorSort(size_t Width, const SExpr &Where) {
  constexpr unsigned MaxWidth = 1U << 16;
  if (Width == 0 || Width > MaxWidth)
    Where.fail("a bit-vector has 1 to " + Twine(MaxWidth) + " bits");
  return context().bv_sort(Width);
}

static std::vector<unsigned> numbersOf(const Sorts &List) {
  std::vector<unsigned> Numbers;
  for (const z3::sort &Each : List)
    Numbers.push_back(Each.id());
  return Numbers;
}

static Sorts placeholders(ArrayRef<StringRef> Params) {
  Sorts All;
  for (StringRef Name : Params)
    All.push_back(context().uninterpreted_sort(Name.str().c_str()));
  return All;
}

/// Finds all the types that some sorts need, and then makes those together
/// that refer to each other.
class SortReader::Builder {
public:
  using Bindings = std::vector<std::pair<StringRef, Node *>>;

  explicit Builder(SortReader &Scope) : Scope(Scope) {}

  Node *existing(const z3::sort &Sort) {
    Node *&Own = Existing[Sort.id()];
    if (!Own)
      Own = &Nodes.emplace_back(Node{Sort});
    return Own;
  }

  std::vector<Node *> existing(const Sorts &List) {
    std::vector<Node *> All;
    for (const z3::sort &Each : List)
      All.push_back(existing(Each));
    return All;
  }

  Node *resolve(const SExpr &E, const Bindings &Bound, unsigned Depth = 0) {
    if (Depth > MaxDepth)
      failOnDepth(E);
    for (const auto &[Name, Sort] : Bound)
      if (E.isSymbol() && E.Text == Name)
        return Sort;
    if (std::optional<z3::sort> Sort = readBuiltin(E))
      return existing(*Sort);

    StringRef Name =
        E.isList() ? E[E.isForm("_") ? 1 : 0].symbol() : E.symbol();
    std::vector<Node *> Args;
    if (E.isList() && !E.isForm("_"))
      for (const SExpr *Arg : llvm::drop_begin(E.Items))
        Args.push_back(resolve(*Arg, Bound, Depth + 1));
    if (Name == "Array")
      E.requireSize(3, "(Array INDEX ELEMENT)");
    if (const SExpr *Alias = Scope.Aliases.lookup(Name)) {
      requireArity(E, Name, (*Alias)[2].size(), Args.size());
      Bindings Inner;
      for (auto [Param, Arg] : llvm::zip_equal((*Alias)[2].Items, Args))
        Inner.emplace_back(Param->Text, Arg);
      return resolve((*Alias)[3], Inner, Depth + 1);
    }
    if (auto It = Scope.Declarations.find(Name);
        It != Scope.Declarations.end() && It->second.HasImplicitArguments &&
        !E.isList())
      llvm::append_range(Args, llvm::make_second_range(Bound));
    return apply(Name, Args, E);
  }

  Node *apply(StringRef Name, const std::vector<Node *> &Args,
              const SExpr &Where) {
    if (std::optional<z3::sort> Known = findBuilt(Name, Args))
      return existing(*Known);
    if (Name != "Array") {
      auto It = Scope.Declarations.find(Name);
      if (It == Scope.Declarations.end())
        Where.fail("unknown sort '" + Name +
                   "'; the sorts are Bool, Int, Real, Array, BitVec and "
                   "declared datatypes");
      requireArity(Where, Name, It->second.Params.size(), Args.size());
    }
    Node *&Own = Applied[{Name, Args}];
    if (Own)
      return Own;
    Own = &Nodes.emplace_back(Node{{}, Name, Args, Args.size(), &Where});
    for (const Node *Arg : Args)
      Own->Depth = std::max(Own->Depth, Arg->Depth + 1);
    // A type that holds a larger instance of itself would never end.
    constexpr size_t MaxSorts = 100000;
    if (Own->Depth > MaxDepth || Nodes.size() > MaxSorts)
      failOnDepth(Where);
    return Own;
  }

  /// Makes all the sorts that have been resolved.
  void build() {
    Node Root;
    // The list grows as it is read.
    for (size_t Next = 0; Next < Nodes.size(); ++Next)
      if (Node &Each = Nodes[Next]; !Each.Built) {
        Root.Parts.push_back(&Each);
        if (Each.Name != "Array")
          resolveFields(Each);
      }
    for (auto Group = llvm::scc_begin(&Root); Group->front() != &Root; ++Group)
      if (!Group->front()->Built)
        buildTogether(*Group);
    for (const Node *Each : Root.Parts)
      if (Each->Name != "Array")
        Scope.Instances.emplace(keyOf(Each->Name, argumentsOf(*Each)),
                                sortOf(Each));
    for (const Node *Each : Root.Parts)
      if (Each->Name != "Array")
        publish(*Each);
  }

  static const z3::sort &sortOf(const Node *N) {
    if (!N->Built)
      N->Where->fail("'" + N->Name + "' needs itself to be declared");
    return *N->Built;
  }

private:
  static std::optional<z3::sort> readBuiltin(const SExpr &E) {
    if (E.isForm("_") && E.size() == 3 && E[1].is("BitVec"))
      return bitVectorSort(E[2].natural(), E);
    if (E.is("Bool"))
      return context().bool_sort();
    if (E.is("Int"))
      return context().int_sort();
    if (E.is("Real"))
      return context().real_sort();
    return std::nullopt;
  }

  [[noreturn]] static void failOnDepth(const SExpr &E) {
    E.fail("this sort is nested more than " + Twine(MaxDepth) + " deep");
  }

  static void requireArity(const SExpr &E, StringRef Name, size_t Wanted,
                           size_t Given) {
    if (Wanted != Given)
      E.fail("sort '" + Name + "' takes " + Twine(Wanted) + " arguments");
  }

  static decltype(Instances)::key_type keyOf(StringRef Name,
                                             const Sorts &Args) {
    return {Name.str(), numbersOf(Args)};
  }

  static Sorts argumentsOf(const Node &N) {
    Sorts Args;
    for (const Node *Each : ArrayRef(N.Parts).take_front(N.Arity))
      Args.push_back(sortOf(Each));
    return Args;
  }

  std::optional<z3::sort> findBuilt(StringRef Name,
                                    const std::vector<Node *> &Parts) const {
    if (llvm::any_of(Parts, [](const Node *Each) { return !Each->Built; }))
      return std::nullopt;
    Sorts Args = argumentsOf({{}, Name, Parts, Parts.size()});
    if (Name == "Array")
      return context().array_sort(Args[0], Args[1]);
    auto It = Scope.Instances.find(keyOf(Name, Args));
    return It == Scope.Instances.end() ? std::nullopt
                                       : std::optional(It->second);
  }

  /// Z3 lets a constructor without fields go without parentheses.
  static ArrayRef<const SExpr *> fieldsOf(const SExpr &Case) {
    return ArrayRef(Case.Items).drop_front(!Case.Items.empty());
  }

  void resolveFields(Node &Type) {
    const Declaration &Own = Scope.Declarations.at(Type.Name);
    Bindings Bound;
    for (auto [Param, Arg] : llvm::zip_equal(Own.Params, Type.Parts))
      Bound.emplace_back(Param, Arg);
    for (const SExpr *Case : Own.Cases)
      for (const SExpr *Field : fieldsOf(*Case)) {
        Field->requireSize(2, "(SELECTOR SORT)");
        Type.Parts.push_back(resolve((*Field)[1], Bound));
      }
  }

  DatatypeDeclaration describe(const Node &Type, ArrayRef<Node *> Group) const {
    auto SortOf = [&](const Node *Part) -> std::variant<unsigned, z3::sort> {
      if (Part->Built)
        return *Part->Built;
      return unsigned(llvm::find(Group, Part) - Group.begin());
    };
    DatatypeDeclaration Own{Type.Name.str(), {}};
    const Declaration &Source = Scope.Declarations.at(Type.Name);
    auto Next = Type.Parts.begin();
    for (StringRef Param : Source.Params) {
      const Node *Arg = *Next++;
      Own.Variant += Param.str() + '|' +
                     (Arg->Built ? Arg->Built->to_string() : Arg->Name.str());
    }
    for (const SExpr *Case : Source.Cases) {
      Own.Cases.push_back(
          {(Case->isList() ? (*Case)[0] : *Case).symbol().str()});
      for (const SExpr *Field : fieldsOf(*Case))
        Own.Cases.back().Fields.push_back(
            {(*Field)[0].symbol().str(), SortOf(*Next++)});
    }
    return Own;
  }

  void buildTogether(std::vector<Node *> Group) {
    // In one order, wherever the search entered them.
    std::ranges::sort(Group, {}, &Node::Name);
    std::vector<DatatypeDeclaration> All;
    for (Node *Each : Group) {
      if (Each->Name != "Array") {
        All.push_back(describe(*Each, Group));
      } else if (Group.size() > 1) {
        Each->Where->fail("a datatype cannot hold an array of itself");
      } else {
        Each->Built = findBuilt(Each->Name, Each->Parts);
        return;
      }
    }
    try {
      for (auto [Each, Sort] :
           llvm::zip_equal(Group, hornbeam::declareDatatypes(All)))
        Each->Built.emplace(Sort);
    } catch (const std::invalid_argument &Error) {
      Group.front()->Where->fail(Error.what());
    }
  }

  void publish(const Node &Type) {
    Sorts Params = placeholders(Scope.Declarations.at(Type.Name).Params);
    if (Type.Arity > 0)
      setOrigin(sortOf(&Type), {Scope.Instances.at(keyOf(Type.Name, Params)),
                                argumentsOf(Type)});
    Scope.adopt(sortOf(&Type));
  }

  SortReader &Scope;
  std::deque<Node> Nodes;
  std::map<unsigned, Node *> Existing;
  std::map<std::pair<StringRef, std::vector<Node *>>, Node *> Applied;
};

z3::sort SortReader::read(const SExpr &E) {
  if (E.is("Int"))
    return context().int_sort();
  Builder Types(*this);
  const Node *Result = Types.resolve(E, {});
  Types.build();
  return Builder::sortOf(Result);
}

z3::sort SortReader::instantiate(const z3::sort &Generic,
                                 const Sorts &Arguments, const SExpr &Where) {
  Builder Types(*this);
  std::string Name = nameOf(Generic);
  const Node *Result = Types.apply(Name, Types.existing(Arguments), Where);
  Types.build();
  return Builder::sortOf(Result);
}

void SortReader::requireNewName(const SExpr &Name) const {
  if (llvm::is_contained({"Bool", "Int", "Real", "Array"}, Name.symbol()) ||
      Aliases.contains(Name.Text) || Declarations.contains(Name.Text))
    Name.fail("sort '" + Name.Text + "' is already defined");
}

static std::vector<StringRef> readParams(const SExpr &List) {
  std::vector<StringRef> Params;
  for (const SExpr *Param : List.list()) {
    if (llvm::is_contained(Params, Param->symbol()))
      Param->fail("'" + Param->Text + "' is bound twice");
    Params.push_back(Param->Text);
  }
  return Params;
}

void SortReader::defineAlias(const SExpr &Command) {
  Command.requireSize(4, "(define-sort NAME (PARAMETER...) SORT)");
  Builder Trial(*this);
  Builder::Bindings Bound;
  for (StringRef Param : readParams(Command[2]))
    Bound.emplace_back(Param, Trial.existing(context().int_sort()));
  Trial.resolve(Command[3], Bound);
  requireNewName(Command[1]);
  Aliases[Command[1].Text] = &Command;
}

void SortReader::declare(const SExpr &Name, Declaration Own) {
  requireNewName(Name);
  if (Own.Cases.empty())
    Name.fail("the datatype '" + Name.Text + "' has no constructor");
  Declarations[Name.Text] = std::move(Own);
}

void SortReader::declare(const SExpr &Name, const SExpr &Body) {
  if (!Body.isForm("par"))
    return declare(Name, {{}, Body.list()});
  Body.requireSize(3, "(par (PARAMETER...) (CONSTRUCTOR...))");
  declare(Name, {readParams(Body[1]), Body[2].list()});
}

Sorts SortReader::declareDatatypes(const SExpr &Command) {
  std::vector<const SExpr *> Names;
  if (Command.isForm("declare-datatype")) {
    Command.requireSize(3, "(declare-datatype NAME (CONSTRUCTOR...))");
    declare(*Names.emplace_back(&Command[1]), Command[2]);
  } else {
    Command.requireSize(3, "(declare-datatypes ((NAME ARITY)...) (TYPE...))");
    ArrayRef<const SExpr *> Heads = Command[1].list(),
                            Bodies = Command[2].list();
    bool IsOfZ3 = Heads.empty() || Heads[0]->isSymbol();
    if (!IsOfZ3 && Heads.size() != Bodies.size())
      Command[2].fail("expected " + Twine(Heads.size()) + " datatypes");
    for (auto [Position, Body] : llvm::enumerate(Bodies)) {
      const SExpr &Head = IsOfZ3 ? *Body : *Heads[Position];
      const SExpr &Name = *Names.emplace_back(&Head[0]);
      if (IsOfZ3) {
        declare(Name, {readParams(Command[1]), Body->list().drop_front(),
                       /*HasImplicitArguments=*/true});
        continue;
      }
      Head.requireSize(2, "(NAME ARITY)");
      declare(Name, *Body);
      if (Head[1].natural() != Declarations.at(Name.Text).Params.size())
        Head[1].fail("'" + Name.Text + "' has another number of parameters");
    }
  }

  Builder Types(*this);
  std::vector<const Node *> Generics;
  Generics.reserve(Names.size());
  for (const SExpr *Name : Names)
    Generics.push_back(Types.apply(
        Name->Text,
        Types.existing(placeholders(Declarations.at(Name->Text).Params)),
        *Name));
  Types.build();
  Sorts Result;
  llvm::transform(Generics, std::back_inserter(Result), Builder::sortOf);
  return Result;
}

void SortReader::adopt(const z3::sort &Datatype) {
  const Origin *Source = originOf(Datatype);
  Instances.try_emplace(
      {nameOf(Datatype), numbersOf(Source ? Source->Arguments : Sorts())},
      Datatype);
  for (const Constructor &Case : constructorsOf(Datatype)) {
    std::string Name = Case.Make.name().str();
    Symbols[Name].push_back(Case.Make);
    Symbols["is-" + Name].push_back(Case.Test);
    for (const z3::func_decl &Selector : Case.Selectors)
      Symbols[Selector.name().str()].push_back(Selector);
  }
}

ArrayRef<z3::func_decl> SortReader::symbols(StringRef Name) const {
  auto It = Symbols.find(Name);
  return It == Symbols.end() ? ArrayRef<z3::func_decl>() : ArrayRef(It->second);
}

} // namespace hornbeam
