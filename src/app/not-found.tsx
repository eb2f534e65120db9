import { Doorway } from "@/features/sign-in/doorway";

export default function NotFound() {
  return (
    <Doorway title="There is no such page">
      <a href="/" className="link text-center">
        Go to the start
      </a>
    </Doorway>
  );
}
