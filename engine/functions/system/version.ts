/** The PostgreSQL release that we behave as. Clients choose their queries by it. */
export const SERVER_VERSION = '15.18';
export const SERVER_VERSION_NUMBER = 150_018;
