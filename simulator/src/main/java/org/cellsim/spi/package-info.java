/** What a user's own scheduler, buffer policy or source implements and sees. Public API. */
package org.cellsim.spi;
