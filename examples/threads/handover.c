/* Three threads and two locks, watched by the monitors generated from handover.pdl.
 * A thread's monitor is its own, and a lock's is guarded by that lock, so the monitors add no lock.
 *
 *   handover [--bug] [--log FILE]
 *
 * With --bug the relay sleeps in place of waiting for the loader. The worker nearly always reads the
 * right setting all the same, and its monitor objects every time. */
#define _POSIX_C_SOURCE 200809L

#include "handover.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>

typedef struct Box {
  pthread_mutex_t lock;
  pthread_cond_t filled;
  bool full;
} Box;

static Box inbox = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, false};
static Box outbox = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, false};
static atomic_int setting;
static bool bug;

static handover_state_loader loader;
static handover_state_relay relay;
static handover_state_worker worker;
static handover_state_inbox inbox_state;
static handover_state_outbox outbox_state;

static FILE* log_file;
static atomic_bool violated;

/* Called while the lock of a shared action is held, so the log keeps each lock's order. */
static void report(const char* thread, const char* action, handover_verdict verdict) {
  if (log_file != NULL) fprintf(log_file, "{\"action\":\"%s\"}\n", action);
  for (int rule = 0; verdict.any && rule < handover_rules; ++rule) {
    if (!verdict.broken[rule]) continue;
    printf("%s: rule %s is violated at %s\n", thread, handover_name_of_rule(rule), action);
    violated = true;
  }
}

#define LOCAL(thread, action) report(#thread, #action, handover_step_##action(&(thread)))
#define SHARED(thread, action, box) report(#thread, #action, handover_step_##action(&(thread), &box##_state))

static void fill(Box* box) {
  box->full = true;
  pthread_cond_signal(&box->filled);
}

static void* run_loader(void* unused) {
  atomic_store_explicit(&setting, 42, memory_order_relaxed);
  LOCAL(loader, load);
  pthread_mutex_lock(&inbox.lock);
  SHARED(loader, loader_locks, inbox);
  fill(&inbox);
  SHARED(loader, loader_unlocks, inbox);
  pthread_mutex_unlock(&inbox.lock);
  return unused;
}

static void wait_for_loader(void) {
  pthread_mutex_lock(&inbox.lock);
  SHARED(relay, relay_locks_inbox, inbox);
  while (!inbox.full) {
    /* Waiting releases the lock and takes it again. */
    SHARED(relay, relay_unlocks_inbox, inbox);
    pthread_cond_wait(&inbox.filled, &inbox.lock);
    SHARED(relay, relay_locks_inbox, inbox);
  }
  SHARED(relay, relay_unlocks_inbox, inbox);
  pthread_mutex_unlock(&inbox.lock);
}

static void* run_relay(void* unused) {
  if (bug) {
    const struct timespec surely_long_enough = {0, 20000000};
    nanosleep(&surely_long_enough, NULL);
  } else {
    wait_for_loader();
  }
  pthread_mutex_lock(&outbox.lock);
  SHARED(relay, relay_locks_outbox, outbox);
  fill(&outbox);
  SHARED(relay, relay_unlocks_outbox, outbox);
  pthread_mutex_unlock(&outbox.lock);
  return unused;
}

static void* run_worker(void* seen) {
  pthread_mutex_lock(&outbox.lock);
  SHARED(worker, worker_locks, outbox);
  while (!outbox.full) {
    SHARED(worker, worker_unlocks, outbox);
    pthread_cond_wait(&outbox.filled, &outbox.lock);
    SHARED(worker, worker_locks, outbox);
  }
  SHARED(worker, worker_unlocks, outbox);
  pthread_mutex_unlock(&outbox.lock);
  *(int*)seen = atomic_load_explicit(&setting, memory_order_relaxed);
  LOCAL(worker, use);
  return NULL;
}

static bool read_arguments(int argc, char** argv) {
  for (int at = 1; at < argc; ++at) {
    if (strcmp(argv[at], "--bug") == 0) {
      bug = true;
    } else if (strcmp(argv[at], "--log") == 0 && at + 1 < argc && log_file == NULL) {
      log_file = fopen(argv[++at], "w");
      if (log_file == NULL) {
        perror(argv[at]);
        return false;
      }
    } else {
      fputs("usage: handover [--bug] [--log FILE]\n", stderr);
      return false;
    }
  }
  return true;
}

int main(int argc, char** argv) {
  if (!read_arguments(argc, argv)) return 2;
  void* (*const bodies[])(void*) = {run_worker, run_relay, run_loader};
  pthread_t threads[3];
  int seen = 0;
  for (int at = 0; at < 3; ++at) {
    if (pthread_create(&threads[at], NULL, bodies[at], &seen) != 0) {
      fputs("cannot start a thread\n", stderr);
      return 2;
    }
  }
  for (int at = 0; at < 3; ++at) pthread_join(threads[at], NULL);

  printf("the worker read %d\n", seen);
  const handover_outcome outcome = handover_finish(&loader, &relay, &worker, &inbox_state, &outbox_state);
  for (int final = 0; final < handover_finals; ++final) {
    printf("final %s %s\n", handover_name_of_final(final), outcome.holds[final] ? "holds" : "is violated");
  }
  if (log_file != NULL && fclose(log_file) != 0) {
    perror("cannot write the log");
    return 2;
  }
  return violated || !outcome.all;
}
