/** Models of continuous-time queues and lines of links. */
package org.cellsim.validation.internal.model.continuous;
