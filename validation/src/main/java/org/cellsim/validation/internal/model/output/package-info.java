/** Models of output buffers, multiplexers and lines of them. */
package org.cellsim.validation.internal.model.output;
