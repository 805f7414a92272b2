package org.cellsim;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cellsim");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void resultsAndExtensionPointsShowNoInternals() {
    noClasses()
        .that()
        .resideInAnyPackage("..result", "..spi", "..error")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..internal..", "com.fasterxml..")
        .check(CLASSES);
  }

  @Test
  void onlyTheClockKnowsDsol() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..clock")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("nl.tudelft.simulation.dsol.simulators")
        .check(CLASSES);
  }

  @Test
  void theLibraryPrintsNothingAndHasNoUnseededRandomness() {
    noClasses()
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(Math.class, "random")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Random.class)
        .check(CLASSES);
  }
}
