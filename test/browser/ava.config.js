export default { files: ['test/browser/*.browser.js'], serial: true, concurrency: 1, timeout: '5m' };
