/** The registry of models. Nothing in or below this package is public API. */
package org.cellsim.validation.internal;
