package org.cellsim.internal.format.capture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** A short piece of work on a thread of its own, which fails as if it had been called directly. */
public final class Background<T> {
  private final CompletableFuture<T> result;

  private Background(CompletableFuture<T> result) {
    this.result = result;
  }

  public static <T> Background<T> start(String thread, Supplier<T> work) {
    return new Background<>(
        CompletableFuture.supplyAsync(work, task -> new Thread(task, thread).start()));
  }

  static <T> Background<T> done(T value) {
    return new Background<>(CompletableFuture.completedFuture(value));
  }

  public T await() {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /** Waits for the end, whatever it is. */
  void settle() {
    result.handle((value, failure) -> true).join();
  }
}
