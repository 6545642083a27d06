/* A hash table of counters, with open addressing. */
enum NAME_state { NAME_EMPTY, NAME_TAKEN, NAME_ERASED };

struct NAME_entry {
  enum NAME_state state;
  unsigned key, count;
};

struct NAME {
  struct NAME_entry *entries;
  unsigned probes;
};

static unsigned NAME_hash(unsigned key) {
  key ^= key >> 16;
  key *= 0x45d9f3bu;
  return (key ^ key >> 13) % CAPACITY;
}

static struct NAME_entry *NAME_find(struct NAME *table, unsigned key) {
  unsigned position = NAME_hash(key);
  for (int tried = 0; tried < CAPACITY; ++tried) {
    struct NAME_entry *entry = &table->entries[position];
    ++table->probes;
    if (entry->state == NAME_EMPTY ||
        (entry->state == NAME_TAKEN && entry->key == key))
      return entry;
    position = (position + 1) % CAPACITY;
  }
  return NULL;
}

static int NAME_count(struct NAME *table, unsigned key) {
  struct NAME_entry *entry = NAME_find(table, key);
  if (!entry)
    return -1;
  if (entry->state != NAME_TAKEN) {
    entry->state = NAME_TAKEN;
    entry->key = key;
    entry->count = 0;
  }
  if (entry->count < 1000)
    ++entry->count;
  return 0;
}

static void NAME_erase(struct NAME *table, unsigned key) {
  struct NAME_entry *entry = NAME_find(table, key);
  if (entry && entry->state == NAME_TAKEN)
    entry->state = NAME_ERASED;
}

static int NAME_fullest(const struct NAME *table) {
  int best = 0;
  for (int i = 1; i < CAPACITY; ++i)
    if (table->entries[i].count > table->entries[best].count)
      best = i;
  return best;
}

int NAME_run(void) {
  struct NAME table = {calloc(CAPACITY, sizeof *table.entries), 0};
  if (!table.entries)
    return 1;
  while (input()) {
    if (input())
      NAME_erase(&table, input());
    else if (NAME_count(&table, input()) != 0)
      break;
  }
  int best = NAME_fullest(&table);
  assert(best >= 0 && best < CAPACITY);
  free(table.entries);
  return table.probes & 1;
}
