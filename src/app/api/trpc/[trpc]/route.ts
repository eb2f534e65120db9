export { handleTrpc as GET, handleTrpc as POST } from "@/api/trpc/handler";
