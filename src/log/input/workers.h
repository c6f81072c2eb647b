// The threads that read ahead, shared by all files so that their number stays that of the cores.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

namespace hearsay::log {

class Workers {
 public:
  class Job {
   public:
    /// Does one piece of work; false if there was none to do. Several threads may be in here at once.
    virtual bool work() noexcept = 0;

   protected:
    ~Job() = default;
  };

  /// `threads` includes the caller's own; 0 means one a core. None starts before the first offer.
  explicit Workers(std::size_t threads);
  ~Workers();

  /// Threads besides the caller's.
  std::size_t count() const { return count_; }

  /// Has the job worked on until it runs out of work.
  void offer(Job& job);
  /// Returns once no worker is in the job, and none will enter it.
  void withdraw(Job& job);

 private:
  void serve();

  std::size_t count_;
  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable left_;
  std::deque<Job*> waiting_;
  std::vector<Job*> running_;
  std::vector<std::thread> threads_;
  bool stopping_ = false;
};

}  // namespace hearsay::log
