/**
 * What a user's own scheduler, buffer policy, source or transport implements and sees. Public API.
 */
package org.cellsim.spi;
