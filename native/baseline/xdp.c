/* AF_XDP on queue 0, in the best mode that the kernel offers. */
#include "link.h"

#include <errno.h>
#include <linux/bpf.h>
#include <linux/if_xdp.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The first SLOTS of the memory receive, and the others transmit. */
enum { SLOTS = 256 };

struct ring {
  uint32_t *producer, *consumer, *flags;
  void *entries;
};

static int fd;
static uint8_t *memory;
static struct ring rx, tx, fill, done;

static struct ring map_ring(struct xdp_ring_offset at, size_t entry, off_t page) {
  uint8_t *base = mmap(NULL, at.desc + SLOTS * entry, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, fd, page);
  must(base == MAP_FAILED ? -1 : 0, "mmap");
  return (struct ring){(void *)(base + at.producer), (void *)(base + at.consumer), (void *)(base + at.flags), base + at.desc};
}

static long bpf(int command, union bpf_attr attributes) { return syscall(SYS_bpf, command, &attributes, sizeof attributes); }

/* The kernel wants every unused octet to be zero, which static storage ensures. */
static union bpf_attr map, entry, load, attach;

/* Redirects every frame: nothing else is on a benchmark's cable. */
static void redirect(int interface) {
  int queue = 0;
  map.map_type = BPF_MAP_TYPE_XSKMAP;
  map.key_size = map.value_size = sizeof(int);
  map.max_entries = 1;
  entry.map_fd = must(bpf(BPF_MAP_CREATE, map), "BPF_MAP_CREATE");
  entry.key = (uintptr_t)&queue;
  entry.value = (uintptr_t)&fd;
  must(bpf(BPF_MAP_UPDATE_ELEM, entry), "BPF_MAP_UPDATE_ELEM");
  struct bpf_insn code[] = {
      {BPF_LDX | BPF_MEM | BPF_W, 2, 1, offsetof(struct xdp_md, rx_queue_index), 0},
      {BPF_LD | BPF_IMM | BPF_DW, 1, BPF_PSEUDO_MAP_FD, 0, entry.map_fd},
      {0},
      {BPF_ALU64 | BPF_MOV | BPF_K, 3, 0, 0, XDP_PASS},
      {BPF_JMP | BPF_CALL, 0, 0, 0, BPF_FUNC_redirect_map},
      {BPF_JMP | BPF_EXIT, 0, 0, 0, 0},
  };
  load.prog_type = BPF_PROG_TYPE_XDP;
  load.expected_attach_type = BPF_XDP;
  load.insns = (uintptr_t)code;
  load.insn_cnt = sizeof code / sizeof *code;
  load.license = (uintptr_t) "Apache-2.0";
  attach.link_create.prog_fd = must(bpf(BPF_PROG_LOAD, load), "BPF_PROG_LOAD");
  attach.link_create.target_ifindex = interface;
  attach.link_create.attach_type = BPF_XDP;
  must(bpf(BPF_LINK_CREATE, attach), "BPF_LINK_CREATE");
}

void link_open(int interface) {
  int slots = SLOTS;
  memory = mmap(NULL, 2 * SLOTS * SLOT, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
  must(memory == MAP_FAILED ? -1 : 0, "mmap");
  static struct xdp_umem_reg area = {.len = 2 * SLOTS * SLOT, .chunk_size = SLOT};
  area.addr = (uintptr_t)memory;
  fd = must(socket(AF_XDP, SOCK_RAW, 0), "socket");
  must(setsockopt(fd, SOL_XDP, XDP_UMEM_REG, &area, sizeof area), "XDP_UMEM_REG");
  int rings[] = {XDP_RX_RING, XDP_TX_RING, XDP_UMEM_FILL_RING, XDP_UMEM_COMPLETION_RING};
  for (int i = 0; i < 4; i++) {
    must(setsockopt(fd, SOL_XDP, rings[i], &slots, sizeof slots), "ring size");
  }
  struct xdp_mmap_offsets at;
  socklen_t size = sizeof at;
  must(getsockopt(fd, SOL_XDP, XDP_MMAP_OFFSETS, &at, &size), "XDP_MMAP_OFFSETS");
  rx = map_ring(at.rx, sizeof(struct xdp_desc), XDP_PGOFF_RX_RING);
  tx = map_ring(at.tx, sizeof(struct xdp_desc), XDP_PGOFF_TX_RING);
  fill = map_ring(at.fr, sizeof(uint64_t), XDP_UMEM_PGOFF_FILL_RING);
  done = map_ring(at.cr, sizeof(uint64_t), XDP_UMEM_PGOFF_COMPLETION_RING);
  for (int i = 0; i < SLOTS; i++) {
    ((uint64_t *)fill.entries)[i] = i * SLOT;
  }
  *fill.producer = SLOTS;
  struct sockaddr_xdp address = {.sxdp_family = AF_XDP, .sxdp_ifindex = interface};
  /* The kernel frees the queue of the run before a moment after its end. */
  for (int tries = 0; bind(fd, (struct sockaddr *)&address, sizeof address) < 0; tries++) {
    must(errno == EBUSY && tries < 200 ? 0 : -1, "bind");
    usleep(10000);
  }
  redirect(interface);
}

uint8_t *link_claim(void) {
  uint32_t completed = __atomic_load_n(done.producer, __ATOMIC_ACQUIRE);
  __atomic_store_n(done.consumer, completed, __ATOMIC_RELEASE);
  return *tx.producer - completed < SLOTS ? memory + (SLOTS + *tx.producer % SLOTS) * SLOT : NULL;
}

void link_commit(void) {
  uint32_t at = *tx.producer % SLOTS;
  ((struct xdp_desc *)tx.entries)[at] = (struct xdp_desc){(SLOTS + at) * SLOT, FRAME, 0};
  __atomic_store_n(tx.producer, *tx.producer + 1, __ATOMIC_RELEASE);
  send(fd, NULL, 0, MSG_DONTWAIT);
}

static uint64_t oldest(void) { return ((struct xdp_desc *)rx.entries)[*rx.consumer % SLOTS].addr; }

const uint8_t *link_peek(void) { return __atomic_load_n(rx.producer, __ATOMIC_ACQUIRE) != *rx.consumer ? memory + oldest() : NULL; }

void link_release(void) {
  ((uint64_t *)fill.entries)[*fill.producer % SLOTS] = oldest();
  __atomic_store_n(rx.consumer, *rx.consumer + 1, __ATOMIC_RELEASE);
  __atomic_store_n(fill.producer, *fill.producer + 1, __ATOMIC_RELEASE);
}
