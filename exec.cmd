@rem "npm start" begins with exec, so that a signal to npm reaches llrcv. The Windows shell has no exec, and finds this file.
@%*
