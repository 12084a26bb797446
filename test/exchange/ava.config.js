export default { files: ['test/exchange/*.exchange.js'], timeout: '5m' };
