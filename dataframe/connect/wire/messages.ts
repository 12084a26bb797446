// The part of the Spark Connect protocol that we speak.
//
// A field is `name:number:type`, and `*` marks a list. Only the wire form matters, so an enum is an int32, a map is a
// list of entries, and the members of a oneof are ordinary fields of which one is set. A message's name is our own.

const SESSION = 'sessionId:1:string userContext:2:UserContext';
const OBSERVED = 'clientObservedServerSideSessionId';
const INPUT = 'input:1:Relation';

export const MESSAGES = {
  Empty: '',
  TextEntry: 'key:1:string value:2:string',
  UserContext: 'userId:1:string',
  Plan: 'root:1:Relation command:2:Command',

  AnalyzePlanRequest: `${SESSION} clientType:3:string ${OBSERVED}:17:string schema:4:OfPlan explain:5:Explain
    inputFiles:9:OfPlan sparkVersion:10:Empty persist:14:OfRelation unpersist:15:OfRelation`,
  OfPlan: 'plan:1:Plan',
  OfRelation: 'relation:1:Relation',
  Explain: 'plan:1:Plan explainMode:2:int32',
  AnalyzePlanResponse: `serverSideSessionId:15:string schema:2:SchemaResult explain:3:ExplainResult
    inputFiles:7:InputFilesResult sparkVersion:8:VersionResult`,
  VersionResult: 'version:1:string',
  SchemaResult: 'schema:1:DataType',
  ExplainResult: 'explainString:1:string',
  InputFilesResult: 'files:1:string*',

  ExecutePlanRequest: `${SESSION} clientType:4:string ${OBSERVED}:8:string plan:3:Plan requestOptions:5:RequestOption*
    operationId:6:string`,
  RequestOption: 'reattachOptions:1:ReattachOptions',
  ReattachOptions: 'reattachable:1:bool',
  ExecutePlanResponse: `serverSideSessionId:15:string responseId:13:string schema:7:DataType arrowBatch:2:ArrowBatch
    sqlCommandResult:5:SqlCommandResult resultComplete:14:Empty executionProgress:18:ExecutionProgress
    checkpointCommandResult:19:CheckpointResult`,
  ArrowBatch: 'rowCount:1:int64 data:2:bytes startOffset:3:int64',
  SqlCommandResult: 'relation:1:CommandRows',
  CommandRows: 'localRelation:11:LocalRelation',
  ExecutionProgress: 'stages:1:Stage*',
  Stage: 'numTasks:2:int64 numCompletedTasks:3:int64 inputBytesRead:4:int64',
  CheckpointResult: 'relation:1:CachedRemoteRelation',
  ReattachExecuteRequest: `${SESSION} clientType:4:string ${OBSERVED}:6:string operationId:3:string
    lastResponseId:5:string`,
  ReleaseExecuteRequest: `${SESSION} clientType:4:string ${OBSERVED}:7:string operationId:3:string releaseAll:5:Empty
    releaseUntil:6:ReleaseUntil`,
  ReleaseUntil: 'responseId:1:string',
  ReleaseExecuteResponse: 'serverSideSessionId:3:string',
  InterruptRequest: `${SESSION} clientType:3:string ${OBSERVED}:7:string interruptType:4:int32 operationId:6:string`,
  InterruptResponse: 'serverSideSessionId:3:string interruptedIds:2:string*',
  ReleaseSessionRequest: `${SESSION} clientType:3:string`,
  ReleaseSessionResponse: 'serverSideSessionId:2:string',

  ConfigRequest: `${SESSION} clientType:4:string ${OBSERVED}:8:string operation:3:ConfigOperation`,
  ConfigOperation: 'set:1:ConfigSet get:2:ConfigKeys unset:6:ConfigKeys',
  ConfigSet: 'pairs:1:TextEntry*',
  ConfigKeys: 'keys:1:string*',
  ConfigResponse: 'serverSideSessionId:4:string pairs:2:TextEntry*',

  AddArtifactsRequest: `${SESSION} clientType:6:string ${OBSERVED}:7:string beginChunk:4:BeginArtifact
    chunk:5:ArtifactChunk`,
  BeginArtifact: 'name:1:string totalBytes:2:int64 numChunks:3:int64 initialChunk:4:ArtifactChunk',
  ArtifactChunk: 'data:1:bytes crc:2:int64',
  AddArtifactsResponse: 'serverSideSessionId:3:string artifacts:1:ArtifactSummary*',
  ArtifactSummary: 'isCrcSuccessful:2:bool',

  Status: 'details:3:Any*',
  Any: 'typeUrl:1:string value:2:bytes',
  ErrorInfo: 'reason:1:string metadata:3:TextEntry*',
  RetryInfo: 'retryDelay:1:Duration',
  Duration: 'seconds:1:int64 nanos:2:int32',
  FetchErrorDetailsRequest: `${SESSION} clientType:4:string ${OBSERVED}:5:string errorId:3:string`,
  FetchErrorDetailsResponse: 'serverSideSessionId:3:string rootErrorIdx:1:int32 errors:2:ErrorDetails*',
  ErrorDetails: 'message:2:string',

  Command: `writeOperation:2:WriteOperation createDataframeView:3:CreateView sqlCommand:5:SqlCommand
    checkpointCommand:14:Checkpoint`,
  WriteOperation: `${INPUT} source:2:string path:3:string table:4:SaveTable mode:5:int32
    partitioningColumns:7:string* options:9:TextEntry*`,
  SaveTable: 'tableName:1:string saveMethod:2:int32',
  CreateView: `${INPUT} name:2:string isGlobal:3:bool replace:4:bool`,
  SqlCommand: 'input:6:Relation',
  Checkpoint: 'relation:1:Relation local:2:bool eager:3:bool',

  Relation: `common:1:RelationCommon read:2:Read project:3:Project filter:4:Filter join:5:Join setOp:6:SetOperation
    sort:7:Sort limit:8:Limit aggregate:9:Aggregate sql:10:Sql localRelation:11:LocalRelation sample:12:Sample
    offset:13:Offset deduplicate:14:Deduplicate range:15:Range subqueryAlias:16:SubqueryAlias
    toDf:18:ToDf withColumnsRenamed:19:Renames drop:21:Drop tail:22:Limit
    withColumns:23:WithColumns hint:24:Hint unpivot:25:Unpivot toSchema:26:ToSchema
    repartitionByExpression:27:RepartitionByExpression cachedLocalRelation:36:CachedLocalRelation
    cachedRemoteRelation:37:CachedRemoteRelation withRelations:41:WithRelations transpose:42:Transpose
    unresolvedTableValuedFunction:43:TableFunction lateralJoin:44:LateralJoin fillNa:90:FillNa dropNa:91:DropNa
    replace:92:Replace summary:100:Summary crosstab:101:Crosstab describe:102:Describe freqItems:106:FreqItems
    catalog:200:Catalog`,
  RelationCommon: 'planId:2:int64',
  Read: 'namedTable:1:NamedTable dataSource:2:DataSource',
  NamedTable: 'unparsedIdentifier:1:string',
  DataSource: 'format:1:string schema:2:string options:3:TextEntry* paths:4:string*',
  Project: `${INPUT} expressions:3:Expression*`,
  Filter: `${INPUT} condition:2:Expression`,
  Join: 'left:1:Relation right:2:Relation joinCondition:3:Expression joinType:4:int32 usingColumns:5:string*',
  LateralJoin: 'left:1:Relation right:2:Relation joinCondition:3:Expression joinType:4:int32',
  SetOperation: `leftInput:1:Relation rightInput:2:Relation setOpType:3:int32 isAll:4:bool byName:5:bool
    allowMissingColumns:6:bool`,
  Sort: `${INPUT} order:2:SortOrder* isGlobal:3:bool`,
  Limit: `${INPUT} limit:2:int32`,
  Offset: `${INPUT} offset:2:int32`,
  Aggregate: `${INPUT} groupType:2:int32 groupingExpressions:3:Expression* aggregateExpressions:4:Expression*
    pivot:5:Pivot groupingSets:6:GroupingSet*`,
  Pivot: 'col:1:Expression values:2:Literal*',
  GroupingSet: 'groupingSet:1:Expression*',
  Sql: 'query:1:string namedArguments:4:ExpressionEntry* posArguments:5:Expression*',
  ExpressionEntry: 'key:1:string value:2:Expression',
  LocalRelation: 'data:1:bytes schema:2:string',
  CachedLocalRelation: 'hash:3:string',
  CachedRemoteRelation: 'relationId:1:string',
  Sample: `${INPUT} lowerBound:2:double upperBound:3:double withReplacement:4:bool seed:5:int64
    deterministicOrder:6:bool`,
  Deduplicate: `${INPUT} columnNames:2:string* allColumnsAsKeys:3:bool`,
  Range: 'start:1:int64 end:2:int64 step:3:int64',
  SubqueryAlias: `${INPUT} alias:2:string`,
  RepartitionByExpression: `${INPUT} partitionExprs:2:Expression* numPartitions:3:int32`,
  ToDf: `${INPUT} columnNames:2:string*`,
  Renames: `${INPUT} renames:3:Rename*`,
  Rename: 'colName:1:string newColName:2:string',
  Drop: `${INPUT} columns:2:Expression* columnNames:3:string*`,
  WithColumns: `${INPUT} aliases:2:Alias*`,
  Hint: `${INPUT} name:2:string parameters:3:Expression*`,
  Unpivot: `${INPUT} ids:2:Expression* values:3:UnpivotValues variableColumnName:4:string valueColumnName:5:string`,
  UnpivotValues: 'values:1:Expression*',
  ToSchema: `${INPUT} schema:2:DataType`,
  WithRelations: 'root:1:Relation references:2:Relation*',
  Transpose: `${INPUT} indexColumns:2:Expression*`,
  TableFunction: 'functionName:1:string arguments:2:Expression*',
  FillNa: `${INPUT} cols:2:string* values:3:Literal*`,
  DropNa: `${INPUT} cols:2:string* minNonNulls:3:int32`,
  Replace: `${INPUT} cols:2:string* replacements:3:Replacement*`,
  Replacement: 'oldValue:1:Literal newValue:2:Literal',
  Summary: `${INPUT} statistics:2:string*`,
  Describe: `${INPUT} cols:2:string*`,
  Crosstab: `${INPUT} col1:2:string col2:3:string`,
  FreqItems: `${INPUT} cols:2:string* support:3:double`,
  Catalog: 'dropTempView:15:DropView dropGlobalTempView:16:DropView',
  DropView: 'viewName:1:string',

  Expression: `literal:1:Literal unresolvedAttribute:2:Attribute unresolvedFunction:3:Call
    expressionString:4:ExpressionString unresolvedStar:5:Star alias:6:Alias cast:7:Cast unresolvedRegex:8:Regex
    sortOrder:9:SortOrder lambdaFunction:10:Lambda window:11:Window unresolvedExtractValue:12:Extract
    updateFields:13:UpdateFields unresolvedNamedLambdaVariable:14:LambdaVariable subqueryExpression:21:Subquery`,
  Literal: `null:1:DataType binary:2:bytes boolean:3:bool byte:4:int32 short:5:int32 integer:6:int32 long:7:int64
    float:10:float double:11:double decimal:12:DecimalLiteral string:13:string date:16:int32 timestamp:17:int64
    timestampNtz:18:int64 calendarInterval:19:IntervalLiteral yearMonthInterval:20:int32 dayTimeInterval:21:int64`,
  DecimalLiteral: 'value:1:string precision:2:int32 scale:3:int32',
  IntervalLiteral: 'months:1:int32 days:2:int32 microseconds:3:int64',
  Attribute: 'unparsedIdentifier:1:string planId:2:int64',
  Call: 'functionName:1:string arguments:2:Expression* isDistinct:3:bool isUserDefinedFunction:4:bool',
  ExpressionString: 'expression:1:string',
  Star: 'unparsedTarget:1:string planId:2:int64',
  Regex: 'colName:1:string planId:2:int64',
  Alias: 'expr:1:Expression name:2:string* metadata:3:string',
  Cast: 'expr:1:Expression type:2:DataType evalMode:4:int32',
  SortOrder: 'child:1:Expression direction:2:int32 nullOrdering:3:int32',
  Lambda: 'function:1:Expression arguments:2:LambdaVariable*',
  LambdaVariable: 'nameParts:1:string*',
  Window: 'windowFunction:1:Expression partitionSpec:2:Expression* orderSpec:3:SortOrder* frameSpec:4:Frame',
  Frame: 'frameType:1:int32 lower:2:Boundary upper:3:Boundary',
  Boundary: 'currentRow:1:bool unbounded:2:bool value:3:Expression',
  Extract: 'child:1:Expression extraction:2:Expression',
  UpdateFields: 'structExpression:1:Expression fieldName:2:string valueExpression:3:Expression',
  Subquery: 'planId:1:int64 subqueryType:2:int32',

  DataType: `null:1:Empty binary:2:Empty boolean:3:Empty byte:4:Empty short:5:Empty integer:6:Empty long:7:Empty
    float:8:Empty double:9:Empty decimal:10:DecimalType string:11:StringType char:12:Empty varChar:13:Empty
    date:14:Empty timestamp:15:Empty timestampNtz:16:Empty calendarInterval:17:Empty yearMonthInterval:18:IntervalType
    dayTimeInterval:19:IntervalType array:20:ArrayType struct:21:StructType map:22:MapType udt:23:UserType
    variant:25:Empty`,
  DecimalType: 'scale:1:int32 precision:2:int32',
  StringType: 'collation:2:string',
  IntervalType: 'startField:1:int32 endField:2:int32',
  ArrayType: 'elementType:1:DataType containsNull:2:bool',
  StructType: 'fields:1:StructField*',
  StructField: 'name:1:string dataType:2:DataType nullable:3:bool metadata:4:string',
  MapType: 'keyType:1:DataType valueType:2:DataType valueContainsNull:3:bool',
  UserType: 'sqlType:5:DataType',
} as const;
