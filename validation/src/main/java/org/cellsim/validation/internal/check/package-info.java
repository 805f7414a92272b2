/** The statistical comparison of analytic values with simulated ones. */
package org.cellsim.validation.internal.check;
