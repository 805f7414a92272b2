package org.cellsim.internal.model.traffic.laws;

import java.util.List;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.model.files.FileCache;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * What a group of sources is read against.
 *
 * @param place where the group stands in the scenario
 * @param notes takes what a user should know about its files
 * @param classes takes those that a file gives its cells
 */
public record SourceReading(
    List<Integer> inputs,
    SwitchSpec fabric,
    FileCache files,
    Place place,
    List<String> notes,
    List<ClassShares> classes) {
  public SourceReading withNotes(List<String> others) {
    return new SourceReading(inputs, fabric, files, place, others, classes);
  }

  /** Reports a mistake, and returns an error to throw that adds nothing to it. */
  public static InputException refusal(Place place, String predicate) {
    place.report(predicate);
    return new InputException(List.of());
  }
}
