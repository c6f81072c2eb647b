#include "log/input/workers.h"

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <csignal>
#include <system_error>

namespace hearsay::log {
namespace {

// Beyond this the one thread that checks the events is the bottleneck.
constexpr std::size_t most_threads = 8;

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

Workers::Workers(std::size_t threads)
    : count_(std::min(threads == 0 ? usable_cores() : threads, most_threads) - 1) {}

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  offered_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::offer(Job& job) {
  {
    const std::lock_guard lock(mutex_);
    try {
      while (threads_.size() < count_) threads_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      count_ = threads_.size();  // The caller does whatever work no worker takes.
    }
    if (count_ == 0 || std::ranges::count(waiting_, &job) != 0) return;
    waiting_.push_back(&job);
  }
  offered_.notify_one();
}

void Workers::withdraw(Job& job) {
  std::unique_lock lock(mutex_);
  left_.wait(lock, [&] {
    std::erase(waiting_, &job);
    return std::ranges::count(running_, &job) == 0;
  });
}

void Workers::serve() {
  // Signals are for the calling thread, whose blocking calls they must break.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  std::unique_lock lock(mutex_);
  while (true) {
    offered_.wait(lock, [&] { return stopping_ || !waiting_.empty(); });
    if (stopping_) return;
    Job* job = waiting_.front();
    waiting_.pop_front();
    running_.push_back(job);
    lock.unlock();
    const bool worked = job->work();
    lock.lock();
    running_.erase(std::ranges::find(running_, job));
    if (worked && std::ranges::count(waiting_, job) == 0) waiting_.push_back(job);
    if (worked && count_ > 1) {
      // Another worker can share the job while this one goes on with it.
      if (waiting_.size() == 1) waiting_.push_back(job);
      offered_.notify_one();
    }
    left_.notify_all();
  }
}

}  // namespace hearsay::log
