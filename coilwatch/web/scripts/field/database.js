// The browser's database, behind a connection that is opened again when it is lost.
//
// iOS closes the connection of a page that was in the background. It then refuses the next transaction, or aborts it,
// and it may leave a request for a new connection unanswered.

const CONNECT_TIMEOUT_MS = 5000;

/** Return a function that runs one request on a database's only store, and gives its result once that is on disk. */
function browserStore(databaseName, storeName) {
  let opening = null;

  function connect() {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(storageName(databaseName), 1);
      request.onupgradeneeded = () => request.result.createObjectStore(storeName, { keyPath: "key" });
      setTimeout(() => reject(new Error("The browser's database does not answer.")), CONNECT_TIMEOUT_MS);
      request.onerror = () => reject(request.error);
      request.onsuccess = () => {
        const connection = request.result;
        connection.onversionchange = () => connection.close();
        resolve(connection);
      };
    });
  }

  async function tryOnce(mode, makeRequest) {
    const used = (opening ??= connect());
    try {
      const transaction = (await used).transaction(storeName, mode, { durability: "strict" });
      const request = makeRequest(transaction.objectStore(storeName));
      await new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
      });
      return request.result;
    } catch (error) {
      if (opening === used) opening = null;
      used.then((connection) => connection.close()).catch(() => {});
      throw error;
    }
  }

  // A transaction that failed has changed nothing, so it is safe to repeat. The first try may only find the loss.
  return (mode, makeRequest) => {
    const attempt = () => tryOnce(mode, makeRequest);
    return attempt().catch(attempt).catch(attempt);
  };
}
