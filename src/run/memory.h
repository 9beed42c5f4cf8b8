/* A setting of the whole process, and so one for a program to make, at its start. */
#pragma once

/* Keeps some freed memory for the next run or picture. Fetching a workspace's pages from the system
 * afresh can take as long as solving with it, and makes threads wait for each other. */
void ps_memory_keep_freed(void);
