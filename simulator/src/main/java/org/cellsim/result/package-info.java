/** What a run returns. Public API: read these types, and leave creating them to the simulator. */
package org.cellsim.result;
