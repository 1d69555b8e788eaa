#!/usr/bin/env bash
# Starts a one-node Slurm, runs a command against it, and stops it again.
# Usage: with-slurm.sh COMMAND [ARGUMENT]...
# Exits with the command's code, or with 77 and the reason where Slurm cannot start.
#
# The cluster lives in namespaces of its own. Its network has a loopback device and nothing else, so no other machine or
# process can reach it, and every daemon and job ends with this script, however that ends.
set -euo pipefail
PATH="$PATH:/usr/sbin:/sbin"

skip() {
  echo "Slurm cannot start here: $*" >&2
  exit 77
}

if [[ "${1:-}" != --inside ]]; then
  (($# > 0)) || { echo "Usage: $0 COMMAND [ARGUMENT]..." >&2; exit 2; }
  for program in slurmctld slurmd sbatch sinfo munged unshare ip hostname; do
    command -v "$program" >/dev/null || skip "$program is not installed (Debian: slurmctld slurmd slurm-client munge iproute2)."
  done
  ((EUID == 0)) || skip "its daemons need root."
  isolate=(unshare --net --uts --pid --mount-proc --kill-child)
  reason=$("${isolate[@]}" true 2>&1) || skip "$reason"
  state=$(mktemp -d)
  trap 'rm -rf "$state"' EXIT
  "${isolate[@]}" bash "$0" --inside "$state" "$@"
  exit
fi

state=$2
shift 2
hostname localhost
ip link set lo up
# Without an address other than 127.0.0.1, the C library takes IPv4 to be switched off and resolves no name.
ip address add 127.0.0.2/8 dev lo

chmod 755 "$state"
mkdir "$state/controller" "$state/node"
(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
export SLURM_CONF="$state/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=gpident
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=local Nodes=localhost Default=YES State=UP
CONF

munged --force --key-file="$state/munge.key" --socket="$state/munge.socket" --pid-file="$state/munged.pid" \
  --seed-file="$state/munge.seed" --log-file="$state/munged.log" || skip "munged failed."
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D -N localhost >"$state/slurmd.log" 2>&1 &

until [[ "$(sinfo --noheader --format=%t 2>/dev/null)" == idle ]]; do
  ((SECONDS < 60)) || skip "its node did not come up. $(tail -n 5 "$state/slurmctld.log" "$state/slurmd.log")"
  sleep 0.2
done

"$@"
