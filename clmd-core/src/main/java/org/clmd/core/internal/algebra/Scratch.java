package org.clmd.core.internal.algebra;

import java.util.ArrayDeque;
import java.util.function.Supplier;

/**
 * Working storage for code that must not allocate. It is lent, not shared: a user's kernel or law
 * that calls back into the borrower gets storage of its own.
 */
public final class Scratch<T> {
  @SuppressWarnings("ThreadLocalUsage") // One for each kind of storage.
  private final ThreadLocal<ArrayDeque<T>> idle = ThreadLocal.withInitial(ArrayDeque::new);

  private final Supplier<T> factory;

  public Scratch(Supplier<T> factory) {
    this.factory = factory;
  }

  /** Lends storage, which holds whatever its last borrower left. */
  public T borrow() {
    T storage = idle.get().pollLast();
    return storage != null ? storage : factory.get();
  }

  /** Takes storage back. One that an exception kept from returning is simply replaced. */
  public void release(T storage) {
    idle.get().addLast(storage);
  }
}
