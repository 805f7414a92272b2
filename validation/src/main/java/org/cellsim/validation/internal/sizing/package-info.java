/** The search for the value of one parameter that just meets a target. */
package org.cellsim.validation.internal.sizing;
