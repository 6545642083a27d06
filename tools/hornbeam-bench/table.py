"""Counts and scores of a set of runs."""

from statistics import median

from runs import Results
from tasks import Task


class Summary:
    """An answer that contradicts its label, or another answer where there is
    no label, is a conflict, and does not count."""

    def __init__(self, tasks: list[Task], results: Results, limit: float):
        self.tasks, self.limit = tasks, limit
        self.conflicts: list[str] = []
        self.times: dict[str, dict[str, float]] = {n: {} for n in results}
        self.errors = {name: sum(own[t.name].answer == "error" for t in tasks)
                       for name, own in results.items()}
        for task in tasks:
            answers = {name: own[task.name] for name, own in results.items()
                       if own[task.name].answer in ("sat", "unsat")
                       and own[task.name].seconds <= limit}
            accepted = ({task.expected} if task.expected
                        else {run.answer for run in answers.values()})
            for name, run in answers.items():
                if accepted == {run.answer}:
                    self.times[name][task.name] = run.seconds
                else:
                    self.conflicts.append(
                        f"{name} answers {run.answer} on {task.name}")

    def unique(self, solver: str) -> int:
        return len(set(self.times[solver]).difference(
            *(own for name, own in self.times.items() if name != solver)))

    def par2(self, solver: str) -> float:
        return sum(self.times[solver].get(task.name, 2 * self.limit)
                   for task in self.tasks) / len(self.tasks)

    def common_median(self, solver: str) -> str:
        common = set(self.times[solver]).intersection(*self.times.values())
        if not common:
            return "-"
        return f"{median(self.times[solver][name] for name in common):.3f}"

    def markdown(self) -> str:
        groups = sorted({task.group for task in self.tasks} - {""})
        members = [{t.name for t in self.tasks if t.group == group}
                   for group in groups]
        rows = [["Solver", f"Solved ({len(self.tasks)})",
                 *(f"{g} ({len(m)})" for g, m in zip(groups, members)),
                 "Only it", "Errors", "PAR-2", "Median where all solve"]]
        rows.append(["---"] * len(rows[0]))
        for name, own in self.times.items():
            rows.append([name, str(len(own)),
                         *(str(len(names & set(own))) for names in members),
                         str(self.unique(name)), str(self.errors[name]),
                         f"{self.par2(name):.2f}", self.common_median(name)])
        return "".join([*(f"| {' | '.join(row)} |\n" for row in rows),
                        *(f"\nConflict: {text}\n" for text in self.conflicts)])
