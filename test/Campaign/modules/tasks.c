/* Tasks in a linked list, ordered by priority, with a handler for each. */
struct NAME_task {
  struct NAME_task *next;
  int priority, budget;
  int (*handler)(struct NAME_task *);
};

static unsigned NAME_runs[CAPACITY];

static int NAME_work(struct NAME_task *task) {
  if (task->budget <= 0)
    return 0;
  --task->budget;
  ++NAME_runs[task->priority];
  return 1;
}

static int NAME_rest(struct NAME_task *task) {
  if (task->budget < 100)
    ++task->budget;
  return 0;
}

static struct NAME_task *NAME_create(unsigned priority) {
  struct NAME_task *task = malloc(sizeof *task);
  if (!task)
    return NULL;
  task->next = NULL;
  task->priority = priority % CAPACITY;
  task->budget = 10;
  task->handler = input() ? NAME_work : NAME_rest;
  return task;
}

static void NAME_insert(struct NAME_task **list, struct NAME_task *task) {
  struct NAME_task *before = NULL, *after = *list;
  while (after && after->priority >= task->priority) {
    before = after;
    after = after->next;
  }
  task->next = after;
  if (before)
    before->next = task;
  else
    *list = task;
}

static int NAME_round(struct NAME_task *list) {
  int is_busy = 0;
  for (struct NAME_task *task = list; task; task = task->next) {
    is_busy |= task->handler(task);
    assert(task->priority >= 0 && task->priority < CAPACITY);
  }
  return is_busy;
}

int NAME_run(void) {
  static struct NAME_task *list;
  while (input()) {
    struct NAME_task *task = NAME_create(input());
    if (!task)
      return 1;
    NAME_insert(&list, task);
  }
  return NAME_round(list);
}
