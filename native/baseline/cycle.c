/*
 * The floor for takt bench: the frames of a POWERLINK cycle (SoC, a PReq and a PRes a node, SoA) with no protocol behind
 * them. Both ends spin. The controller writes the trace that the Java class Stopwatch describes.
 *
 *   baseline controller IFACE CPU NODES CYCLE_NS CYCLES TRACE
 *   baseline devices IFACE CPU              runs until it or its parent is killed
 */
#define _GNU_SOURCE
#include "link.h"

#include <net/if.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>

enum { SOC = 1, PREQ = 3, PRES = 4, SOA = 5, MANAGER = 240, EVERYONE = 255, TYPE = 14, TO = 15, FROM = 16 };
enum { START, ROUND_TRIP, ANSWERS };

static int64_t *trace;
static size_t traced;
static int answers;

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static void note(int kind, int64_t value) { trace[traced++] = value << 2 | kind; }

/* Gives the time just before the frame was committed. */
static int64_t send_frame(int type, int to, int from) {
  static const uint8_t header[] = {0x01, 0x11, 0x1E, 0, 0, 0, 0x02, 0, 0, 0, 0, 0, ETHER_TYPE >> 8, ETHER_TYPE & 0xFF};
  uint8_t *frame = link_claim();
  if (!frame) {
    return now();
  }
  memset(frame, 0, FRAME);
  memcpy(frame, header, sizeof header);
  frame[5] = type == SOC ? 1 : type == SOA ? 3 : 2;
  frame[11] = frame[FROM] = from;
  frame[TYPE] = type;
  frame[TO] = to;
  int64_t time = from == MANAGER ? now() : 0;
  link_commit();
  return time;
}

/* Counts answers until this node's has come or the time is over. */
static int await(int node, int64_t end) {
  for (;;) {
    int late = now() >= end;
    for (const uint8_t *frame; (frame = link_peek());) {
      int from = frame[TYPE] == PRES ? frame[FROM] : -1;
      link_release();
      answers += from >= 0;
      if (from == node) {
        return 1;
      }
    }
    if (late) {
      return 0;
    }
  }
}

static void run_controller(int nodes, int64_t period, int64_t cycles, const char *file) {
  size_t size = (cycles + 1) * (nodes + 2) * sizeof *trace;
  trace = malloc(size);
  must(trace ? 0 : -1, "malloc");
  memset(trace, 0xFF, size);
  for (int tries = 0; !await(1, send_frame(PREQ, 1, MANAGER) + 10000000); tries++) {
    if (tries == 500) {
      fprintf(stderr, "the devices do not answer: are the two interfaces joined?\n");
      exit(1);
    }
  }
  await(0, now() + 10000000);
  answers = 0;
  /* As in Takt, the nodes' time-outs share half of the cycle, and a late answer is awaited a little longer. */
  int64_t timeout = period / 2 / nodes + period / 10, due = now() + period, end = due + cycles * period;
  for (; due < end; due += period) {
    await(0, due);
    due += (now() - due) / period * period;
    note(START, send_frame(SOC, EVERYONE, MANAGER));
    int64_t asked = send_frame(PREQ, 1, MANAGER);
    for (int node = 1; node <= nodes; node++) {
      await(node, asked + timeout);
      int64_t next = node < nodes ? send_frame(PREQ, node + 1, MANAGER) : send_frame(SOA, EVERYONE, MANAGER);
      note(ROUND_TRIP, next - asked);
      asked = next;
    }
    note(ANSWERS, answers);
    answers = 0;
  }
  FILE *out = fopen(file, "wb");
  must(out && fwrite(trace, sizeof *trace, traced, out) == traced && fclose(out) == 0 ? 0 : -1, file);
}

static void run_devices(void) {
  for (;;) {
    const uint8_t *frame = link_peek();
    if (frame) {
      if (frame[TYPE] == PREQ) {
        send_frame(PRES, EVERYONE, frame[TO]);
      }
      link_release();
    }
  }
}

int main(int count, char **arguments) {
  if (count != 4 && count != 8) {
    fprintf(stderr, "usage: baseline devices IFACE CPU | controller IFACE CPU NODES CYCLE_NS CYCLES TRACE\n");
    return 2;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  CPU_SET(atoi(arguments[3]), &cpus);
  must(sched_setaffinity(0, sizeof cpus, &cpus), "sched_setaffinity");
  int interface = if_nametoindex(arguments[2]);
  must(interface ? 0 : -1, arguments[2]);
  link_open(interface);
  if (count == 4) {
    run_devices();
  }
  run_controller(atoi(arguments[4]), atoll(arguments[5]), atoll(arguments[6]), arguments[7]);
  return 0;
}
