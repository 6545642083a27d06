"""A certificate as SMT-LIB queries that must all be unsatisfiable.

It works on the text, and shares no code with Hornbeam's checker.
"""

import re


def parse(text):
    stack = [[]]
    for token in re.findall(r"[()]|\|[^|]*\||[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            done = stack.pop()
            stack[-1].append(done)
        else:
            stack[-1].append(token)
    return stack[0]


def show(form):
    if isinstance(form, str):
        return form
    return f"({' '.join(map(show, form))})"


def refute(claim):
    return [["push"], ["assert", ["not", claim]], ["check-sat"], ["pop"]]


def as_atom(form):
    return [form] if isinstance(form, str) else form


def same(left, right):
    if left[0] != right[0] or len(left) != len(right):
        return "false"
    return ["and", "true", "true",
            *(["=", a, b] for a, b in zip(left[1:], right[1:]))]


def let(bindings, body):
    return ["let", bindings, body] if bindings else body


def applies(form, facts, predicates):
    """That a clause's body holds, and its atoms are `facts`, the head last."""
    if form[0] == "let":
        return ["let", form[1], applies(form[2], facts, predicates)]
    _, body, head = form
    parts = body[1:] if body[0] == "and" else [body]
    atoms = [as_atom(p) for p in parts if as_atom(p)[0] in predicates]
    if len(atoms) + 1 != len(facts):
        return "false"
    return ["and", "true", *(p for p in parts if as_atom(p) not in atoms),
            *map(same, [*atoms, as_atom(head)], facts)]


def state_after(loop, count, fact):
    """That `fact` is the loop's state after `count` iterations."""
    state, index, free = loop
    values = [[a, b] for a, b in zip(state[1:], fact[1:]) if a in free]
    return same([state[0], *(let([[index, count], *values], argument)
                             for argument in state[1:])], fact)


def derivation_queries(steps, clauses, predicates):
    commands, facts, loops, new, ranges = [], {}, {}, [], []
    for step in steps:
        if step[0] == "declare-const":
            commands.append(step)
            new.append(step[1])
            continue
        kind, number, fact = step[0], step[1], as_atom(step[2])
        keys = dict(zip(step[3::2], step[4::2]))
        premises = [facts[name] for name in keys.get(":from", [])]
        assumed = ["and", "true", "true", *ranges]
        if kind == "step":
            clause = clauses[int(keys[":clause"])]
            claim = let(keys.get(":with"), applies(
                clause[2] if clause[0] == "forall" else clause,
                [*premises, fact], predicates))
        elif kind == "enter":
            index, count = keys[":index"], keys[":count"]
            free = [name for name in new if name != index]
            loops[number] = (fact, index, free), count
            claim = ["and", [">=", count, "0"],
                     state_after(loops[number][0], "0", premises[0])]
            ranges.append(["and", ["<=", "0", index], ["<", index, count]])
        else:
            loop, count = loops[keys[":from"][0]]
            commands += refute(["=>", assumed, state_after(
                loop, ["+", loop[1], "1"], premises[1])])
            assumed = assumed[:-1]
            ranges.pop()
            claim = state_after(loop, count, fact)
        commands += refute(["=>", assumed, claim])
        facts[number], new = fact, []
    return commands + refute("true" if fact == ["false"] else "false")


def queries(system_text, certificate_text):
    script, certificate = parse(system_text), parse(certificate_text)[0]
    clauses = [form[1] for form in script if form[0] == "assert"]
    if certificate[:1] == ["derivation"]:
        predicates = [form[1] for form in script if form[0] == "declare-fun"]
        commands = derivation_queries(certificate[3:], clauses, predicates)
    else:
        commands = certificate + refute(["and", "true", *clauses])
    return [show(command) for command in [["push"], *commands, ["pop"]]]
