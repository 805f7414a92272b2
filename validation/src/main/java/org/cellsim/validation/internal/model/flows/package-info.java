/** The models of flows that react. */
@NullMarked
package org.cellsim.validation.internal.model.flows;

import org.jspecify.annotations.NullMarked;
