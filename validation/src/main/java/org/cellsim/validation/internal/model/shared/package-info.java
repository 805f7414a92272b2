/** Models of a shared buffer. */
package org.cellsim.validation.internal.model.shared;
