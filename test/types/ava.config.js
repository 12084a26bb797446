export default { files: ['test/types/*.test.js'], timeout: '5m' };
