/** Models of input FIFOs, virtual output queues and the unbuffered fabric. */
package org.cellsim.validation.internal.model.input;
