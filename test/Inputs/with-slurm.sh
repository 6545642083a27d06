#!/usr/bin/env bash
# with-slurm.sh COMMAND... runs the command beside a Slurm of one node, on
# loopback. Slurm lists its jobs in the file finished-jobs.
set -euo pipefail
PATH=$PATH:/usr/sbin
state=$(mktemp -d)
daemons=()
stop() {
  local status=$?
  ((status == 0)) || tail -n 20 "$state"/*.log >&2
  kill "${daemons[@]}" || true
  wait
  rm -rf "$state"
}
trap stop EXIT

await() {
  for _ in {1..600}; do
    "$@" && return
    sleep 0.1
  done
  return 1
}

read -r controller_port node_port < <(python3 -c '
import socket
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(s.getsockname()[1] for s in held))')
export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
JobCompType=jobcomp/filetxt
JobCompLoc=$PWD/finished-jobs
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
END

chmod 755 "$state"
(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
munged --foreground --force --socket="$state/munge.socket" \
  --key-file="$state/munge.key" --pid-file="$state/munge.pid" \
  --seed-file="$state/munge.seed" &>"$state/munge.log" &
daemons+=($!)
await test -S "$state/munge.socket"
slurmctld -D &>"$state/controller.log" &
daemons+=($!)
slurmd -D -N localhost &>"$state/node.log" &
daemons+=($!)
is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
is_drained() { [[ -z $(squeue --noheader) ]]; }
await is_idle

"$@"
await is_drained
