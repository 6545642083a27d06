/* A queue of messages between a producer and a consumer. */
struct NAME_message {
  int kind;
  unsigned length;
  unsigned char payload[12];
};

struct NAME {
  struct NAME_message *slots;
  unsigned head, tail, used;
  unsigned dropped;
};

static struct NAME *NAME_create(void) {
  struct NAME *queue = calloc(1, sizeof *queue);
  if (!queue)
    return NULL;
  queue->slots = calloc(CAPACITY, sizeof *queue->slots);
  if (!queue->slots) {
    free(queue);
    return NULL;
  }
  return queue;
}

static unsigned NAME_after(unsigned position) {
  return position + 1 >= CAPACITY ? 0 : position + 1;
}

static int NAME_push(struct NAME *queue, const struct NAME_message *message) {
  if (queue->used >= CAPACITY) {
    ++queue->dropped;
    return -1;
  }
  queue->slots[queue->tail] = *message;
  queue->tail = NAME_after(queue->tail);
  ++queue->used;
  return 0;
}

static int NAME_pop(struct NAME *queue, struct NAME_message *message) {
  if (queue->used == 0)
    return -1;
  *message = queue->slots[queue->head];
  queue->head = NAME_after(queue->head);
  --queue->used;
  return 0;
}

static void NAME_compose(struct NAME_message *message) {
  memset(message, 0, sizeof *message);
  message->kind = input() & 3;
  while (message->length < sizeof message->payload && input())
    message->payload[message->length++] = input();
}

static unsigned NAME_checksum(const struct NAME_message *message) {
  unsigned sum = message->kind;
  for (unsigned i = 0; i < message->length && i < sizeof message->payload; ++i)
    sum = (sum << 1 | sum >> 31) ^ message->payload[i];
  return sum;
}

int NAME_run(void) {
  struct NAME *queue = NAME_create();
  struct NAME_message message;
  unsigned digest = 0;
  if (!queue)
    return 1;
  while (input()) {
    if (input()) {
      NAME_compose(&message);
      NAME_push(queue, &message);
    } else if (NAME_pop(queue, &message) == 0) {
      digest ^= NAME_checksum(&message);
    }
    assert(queue->head < CAPACITY && queue->tail < CAPACITY);
  }
  free(queue->slots);
  free(queue);
  return digest & 1;
}
