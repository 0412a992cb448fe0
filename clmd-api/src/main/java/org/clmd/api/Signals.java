package org.clmd.api;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the states and inputs of a plant are called, and how they were recorded. */
public final class Signals {
  private final List<String> states;
  private final List<String> inputs;
  private final boolean hold;
  private final boolean secondOrder;
  private final Map<String, String> notes;

  private Signals(
      List<String> states,
      List<String> inputs,
      boolean hold,
      boolean secondOrder,
      Map<String, String> notes) {
    this.states = List.copyOf(states);
    this.inputs = List.copyOf(inputs);
    this.hold = hold;
    this.secondOrder = secondOrder;
    this.notes = Collections.unmodifiableMap(new TreeMap<>(notes));
  }

  /** Returns n states called x1, x2, ... and m inputs called u1, u2, ... */
  public static Signals of(int n, int m) {
    return of(numbered("x", n), numbered("u", m));
  }

  /**
   * Returns signals with the given names.
   *
   * @throws InvalidInputException if there is no state or a name is used twice
   */
  public static Signals of(List<String> states, List<String> inputs) {
    if (states.isEmpty()) {
      throw new InvalidInputException("a plant needs at least one state");
    }
    Set<String> seen = new HashSet<>();
    for (String name : Stream.concat(states.stream(), inputs.stream()).toList()) {
      if (!seen.add(name)) {
        throw new InvalidInputException(
            "'" + name + "' is named twice; give each state and input its own name");
      }
    }
    return new Signals(states, inputs, false, false, Map.of());
  }

  private static List<String> numbered(String prefix, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
  }

  /** Returns a copy that says whether each input is constant from one sample to the next. */
  public Signals withHold(boolean hold) {
    return new Signals(states, inputs, hold, secondOrder, notes);
  }

  /**
   * Returns a copy that says whether the states are positions followed by their velocities.
   *
   * @throws InvalidInputException if they are said to be and n is odd
   */
  public Signals withSecondOrder(boolean secondOrder) {
    if (secondOrder && states.size() % 2 != 0) {
      throw new InvalidInputException(
          "the states " + states + " cannot be positions followed by as many velocities");
    }
    return new Signals(states, inputs, hold, secondOrder, notes);
  }

  /** Returns a copy with these notes added. Models keep notes but do not interpret them. */
  public Signals withNotes(Map<String, String> added) {
    Map<String, String> all = new TreeMap<>(notes);
    all.putAll(added);
    return new Signals(states, inputs, hold, secondOrder, all);
  }

  /** Returns the n state names. */
  public List<String> states() {
    return states;
  }

  /**
   * Returns the states that a log holds: all of them, or the positions of a second-order plant.
   *
   * @since 1.1.0
   */
  public List<String> measuredStates() {
    return secondOrder ? states.subList(0, states.size() / 2) : states;
  }

  /** Returns the m input names. */
  public List<String> inputs() {
    return inputs;
  }

  /** Returns n. */
  public int stateCount() {
    return states.size();
  }

  /** Returns m. */
  public int inputCount() {
    return inputs.size();
  }

  /** Returns whether each input is constant from one sample to the next. */
  public boolean hold() {
    return hold;
  }

  /** Returns whether state n/2 + i is the time derivative of state i. */
  public boolean secondOrder() {
    return secondOrder;
  }

  /** Returns notes on the data's origin, such as the time column of a file, sorted by key. */
  public Map<String, String> notes() {
    return notes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Signals that
        && states.equals(that.states)
        && inputs.equals(that.inputs)
        && hold == that.hold
        && secondOrder == that.secondOrder
        && notes.equals(that.notes);
  }

  @Override
  public int hashCode() {
    return Objects.hash(states, inputs, hold, secondOrder, notes);
  }

  @Override
  public String toString() {
    return "states " + states + ", inputs " + inputs;
  }
}
