package org.cellsim.audit;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A quick slice of the {@link Audit}; {@code -Daudit.count=3000} runs the whole. */
@Tag("slow")
@Tag("audit")
class AuditTest {
  @Test
  void okIsAPromise() {
    Report report = Audit.run();
    System.out.print(report.text());
    assertTrue(report.passes(), report::summary);
  }
}
