package org.cellsim.validation;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cellsim.validation");

  @Test
  void modelsReadOnlyTheScenario() {
    classes()
        .that()
        .resideInAnyPackage("..validation.internal", "..internal.model..", "..internal.math..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "com.fasterxml..",
            "org.apache.commons.math3..",
            "org.jspecify..",
            "org.cellsim.internal.spec",
            "org.cellsim.validation.internal",
            "..validation.internal.model..",
            "..validation.internal.math..",
            "org.cellsim.validation.result")
        .check(MODULE);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.cellsim.(**)").should().beFreeOfCycles().check(MODULE);
  }
}
