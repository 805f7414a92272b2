package org.cellsim.internal.copy;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.cellsim.internal.cell.Fixed;
import org.jspecify.annotations.Nullable;

/**
 * Copies the state of one object into its twin, which was built the same way. It works by
 * reflection, so a new switch, source or scheduler needs no code for it.
 *
 * <p>Final fields are followed once, when the copier is made, which leaves a flat list of steps.
 * Skipped are transient fields, and random generators, so that each twin keeps its own stream.
 */
public final class StateCopier {
  private interface Step {
    void run() throws IllegalAccessException;
  }

  /** Each object of the original, and its counterpart in the twin. */
  private final IdentityHashMap<Object, Object> twins = new IdentityHashMap<>();

  private final List<Step> planned = new ArrayList<>();
  private final Step[] steps;
  private final Cloner cloner = new Cloner(twins);

  public StateCopier(Object from, Object to) {
    try {
      bind(from, to);
    } catch (IllegalAccessException e) {
      throw Cloner.cannotCopy(from.getClass(), e);
    }
    steps = planned.toArray(Step[]::new);
  }

  public void copy() {
    try {
      for (Step step : steps) {
        step.run();
      }
    } catch (IllegalAccessException e) {
      throw Cloner.cannotCopy(getClass(), e);
    }
    cloner.forget();
  }

  @SuppressWarnings("ReferenceEquality") // What the twins share needs no copying.
  private void bind(@Nullable Object from, @Nullable Object to) throws IllegalAccessException {
    if (from == null
        || to == null
        || from == to
        || twins.put(from, to) != null
        || Cloner.isValue(from)) {
      return;
    }
    if (from instanceof Object[] items) {
      bindItems(items, (Object[]) to);
    } else if (from.getClass().isArray()) {
      int length = Array.getLength(from);
      if (length > 0) {
        planned.add(() -> System.arraycopy(from, 0, to, 0, length));
      }
    } else if (Cloner.isContainer(from)) {
      planned.add(() -> cloner.refill(from, to));
    } else {
      for (Field field : Cloner.stateOf(from.getClass())) {
        bindField(field, from, to);
      }
    }
  }

  private void bindItems(Object[] from, Object[] to) throws IllegalAccessException {
    if (from instanceof long[][] rows) {
      long[][] copies = (long[][]) to;
      planned.add(
          () -> {
            for (int at = 0; at < rows.length; at++) {
              copies[at] = (long[]) cloner.assign(rows[at], copies[at]);
            }
          });
    } else {
      planned.add(
          () -> {
            for (int at = 0; at < from.length; at++) {
              to[at] = cloner.assign(from[at], to[at]);
            }
          });
    }
  }

  private void bindField(Field field, Object from, Object to) throws IllegalAccessException {
    Class<?> type = field.getType();
    if (field.isAnnotationPresent(Fixed.class)) {
      Object[] originals = (Object[]) field.get(from);
      for (int at = 0; at < originals.length; at++) {
        bind(originals[at], ((Object[]) field.get(to))[at]);
      }
    } else if (java.lang.reflect.Modifier.isFinal(field.getModifiers())) {
      if (!type.isPrimitive()) {
        bind(field.get(from), field.get(to));
      }
    } else if (type == int.class) {
      planned.add(() -> field.setInt(to, field.getInt(from)));
    } else if (type == long.class) {
      planned.add(() -> field.setLong(to, field.getLong(from)));
    } else {
      planned.add(() -> field.set(to, cloner.assign(field.get(from), field.get(to))));
    }
  }
}
