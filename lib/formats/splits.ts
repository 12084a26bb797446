// The rows of one piece of a file, on any thread.
import { internalError } from '../errors/general.js';
import type { Settings } from '../settings.js';
import type { Piece, Table } from '../vector/table.js';
import { withConstants } from './constant-columns.js';
import { pieceContext } from './context.js';
import { formatNamed } from './formats.js';

export function tableOfPiece(piece: Piece, settings: Settings): Table {
  const { format } = formatNamed(piece.format);
  const context = { ...pieceContext(piece.options, settings), schema: piece.schema };
  return {
    schema: piece.schema,
    description: `a piece of ${piece.file.path}`,
    estimatedRows: piece.rows ?? 0,
    scan: (request) =>
      withConstants(piece.constants, piece.types, request, (own) => {
        if (!format.scanPiece) throw internalError(`${piece.format} files have no pieces`);
        return format.scanPiece(piece, own, context);
      }),
  };
}
