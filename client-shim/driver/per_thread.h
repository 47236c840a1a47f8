// State that each thread has for itself, and that lasts through exit(). A thread_local would be destroyed
// before the exit handlers from which programs call EGL and GLX.
#pragma once

#include <pthread.h>

#include <memory>

namespace telegl::shim {

// `AtThreadEnd` runs before the value is destroyed. Throws std::bad_alloc.
template <class Value, void (*AtThreadEnd)(Value&)>
Value& per_thread() {
  static const pthread_key_t key = [] {
    pthread_key_t created{};
    const auto end = [](void* value) { AtThreadEnd(*std::unique_ptr<Value>(static_cast<Value*>(value))); };
    if (pthread_key_create(&created, end) != 0) throw std::bad_alloc();
    return created;
  }();
  if (void* existing = pthread_getspecific(key)) return *static_cast<Value*>(existing);
  auto value = std::make_unique<Value>();
  if (pthread_setspecific(key, value.get()) != 0) throw std::bad_alloc();
  return *value.release();
}

}  // namespace telegl::shim
