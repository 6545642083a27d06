/* setjmp.h. Lower/Jumps.cpp turns its calls into these. While a jump is under
   way, each function returns at once, until one has its target. */

extern unsigned long long __hornbeam_blocked_signals;

/* It fits the five words of __builtin_setjmp too. */
struct JumpBuffer {
  /* A variable of the call of setjmp, which ends when its function does. */
  void *Target;
  unsigned HasSignals, LowSignals, HighSignals;
};

static _Thread_local void *JumpTarget;
static _Thread_local int JumpValue;

void MODEL(__hornbeam_set_jump)(struct JumpBuffer *Buffer, void *Target,
                                int SavesSignals) {
  Buffer->Target = Target;
  if (__hornbeam_uses(FUNCTIONS_THAT_BLOCK_SIGNALS)) {
    Buffer->HasSignals = SavesSignals;
    Buffer->LowSignals = __hornbeam_blocked_signals;
    Buffer->HighSignals = __hornbeam_blocked_signals >> 32;
  }
}

void MODEL(__hornbeam_jump)(const struct JumpBuffer *Buffer, int Value) {
  __hornbeam_require_readable(Buffer->Target, 1);
  if (__hornbeam_uses(FUNCTIONS_THAT_BLOCK_SIGNALS))
    if (Buffer->HasSignals)
      __hornbeam_blocked_signals =
          (unsigned long long)Buffer->HighSignals << 32 | Buffer->LowSignals;
  JumpTarget = Buffer->Target;
  JumpValue = Value + (Value == 0);
}

int MODEL(__hornbeam_is_jumping)(void) { return JumpValue != 0; }

/* What setjmp returns; 0 if the jump goes elsewhere. */
int MODEL(__hornbeam_land)(void *Target) {
  if (JumpTarget != Target)
    return 0;
  int Value = JumpValue;
  JumpTarget = 0;
  JumpValue = 0;
  return Value;
}
