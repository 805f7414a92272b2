/** The models of multicast, policers and shapers. */
@NullMarked
package org.cellsim.validation.internal.model.hosts;

import org.jspecify.annotations.NullMarked;
