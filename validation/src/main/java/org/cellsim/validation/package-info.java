/** Formulas for a scenario, their comparison with its simulation, and dimensioning. Public API. */
package org.cellsim.validation;
