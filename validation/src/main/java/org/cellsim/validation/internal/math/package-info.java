/**
 * Discrete laws and Markov chains, in forms that only add, so that tiny values keep their digits.
 */
package org.cellsim.validation.internal.math;
