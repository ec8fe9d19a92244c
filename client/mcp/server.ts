import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { ListToolsRequestSchema, type CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { version } from '../../common/build.ts';
import { toPayload } from '../../common/errors.ts';
import type { Context } from '../context.ts';
import { toolsFor, type Tool, type ToolOptions } from './tools.ts';

const INSTRUCTIONS =
  "intact keeps every commit buildable. Call check after staging and before each commit, and plan to split a large change, or group the hunks yourself and call verify_plan. Paths are relative to the repository's root.";

/** Answers on stdio. The process ends when its input has ended and every call is answered. */
export async function serve(context: Context, options: ToolOptions): Promise<void> {
  const server = new McpServer({ name: 'intact', version }, { instructions: INSTRUCTIONS });
  let running = 0;
  const closeIfDone = async (): Promise<void> => {
    if (running === 0 && process.stdin.readableEnded) await context.close();
  };
  const tools = toolsFor(context, options);
  for (const tool of tools) {
    const { name, description, inputSchema, outputSchema, annotations } = tool;
    server.registerTool(name, { description, inputSchema, outputSchema, annotations }, async (input, { signal }) => {
      running++;
      const result = await tool.run(input, signal).then(success, failure);
      running--;
      await closeIfDone();
      return result;
    });
  }
  // The SDK would list the schemas as draft-07. The protocol asks for 2020-12, and strict clients accept no other.
  server.server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: tools.map(listingOf) }));
  process.stdin.on('end', () => void closeIfDone());
  await server.connect(new StdioServerTransport());
}

function listingOf({ name, description, inputSchema, outputSchema, annotations }: Tool): object {
  return {
    name,
    description,
    inputSchema: z.toJSONSchema(inputSchema, { target: 'draft-2020-12', io: 'input' }),
    outputSchema: z.toJSONSchema(outputSchema, { target: 'draft-2020-12', io: 'output' }),
    annotations,
    execution: { taskSupport: 'forbidden' },
  };
}

function success(report: object): CallToolResult {
  return { structuredContent: { ...report }, content: [{ type: 'text', text: JSON.stringify(report) }] };
}

function failure(error: unknown): CallToolResult {
  const { message, hint } = toPayload(error);
  return { isError: true, content: [{ type: 'text', text: hint ? `${message}\n${hint}` : message }] };
}
